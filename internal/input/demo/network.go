package demo

import "time"

// stop is served in both directions.
type stop struct {
	id, name string
	at       spot
	platform string // set for the platforms of the station
}

const (
	stationID   = "gare"
	stationName = "Gare Centrale"
)

var (
	entrance = spot{15, lastRow + 0.1}
	hall     = spot{15, lastRow + 0.3}
)

var stops = []stop{
	{"gare-1", stationName, spot{15.2, railwayRow - 0.05}, "1"},
	{"gare-2", stationName, spot{15.2, railwayRow + 0.05}, "2"},
	{"gare-tram", stationName, spot{14.7, lastRow + 0.2}, "T"},
	{id: "boisrond", name: "Boisrond", at: spot{-12, railwayRow}},
	{id: "champfleury", name: "Champfleury", at: spot{42, railwayRow}},

	// The north bank.
	{id: "routiere", name: "Gare Routière", at: spot{15.5, 22}},
	{id: "remparts", name: "Remparts", at: spot{15, 19}},
	{id: "theatre", name: "Théâtre", at: spot{15, 16.5}},
	{id: "marche", name: "Place du Marché", at: spot{15, 14}},
	{id: "mairie", name: "Hôtel de Ville", at: spot{15, 11}},
	{id: "observatoire", name: "Observatoire", at: spot{2, 19}},
	{id: "vignes", name: "Les Vignes", at: spot{5, 19}},
	{id: "hopital", name: "Hôpital", at: spot{8, 17}},
	{id: "fontaine", name: "Fontaine aux Loups", at: spot{9, 14}},
	{id: "cathedrale", name: "Cathédrale", at: spot{12, 12}},
	{id: "musee", name: "Musée", at: spot{18, 11}},
	{id: "passerelle", name: "Passerelle", at: spot{21, 11}},
	{id: "roseraie", name: "Roseraie", at: spot{24, 13}},
	{id: "lycee", name: "Lycée", at: spot{26, 15}},
	{id: "bellevue", name: "Bellevue", at: spot{29, 17}},
	{id: "poste", name: "Grande Poste", at: spot{18, 20}},
	{id: "tilleuls", name: "Parc des Tilleuls", at: spot{21, 17}},
	{id: "verrerie", name: "Verrerie", at: spot{24, 19}},
	{id: "acacias", name: "Les Acacias", at: spot{26, 18}},
	{id: "port", name: "Port Fluvial", at: spot{26, 12}},
	{id: "brasserie", name: "Brasserie", at: spot{12, 21}},
	{id: "caserne", name: "Caserne", at: spot{9, 20}},
	{id: "chateau", name: "Château", at: spot{5, 15}},
	{id: "moulin", name: "Vieux Moulin", at: spot{5, 12}},

	// The south bank.
	{id: "halles", name: "Halles", at: spot{15, 8}},
	{id: "republique", name: "République", at: spot{15, 5}},
	{id: "bibliotheque", name: "Bibliothèque", at: spot{15, 3}},
	{id: "universite", name: "Université", at: spot{15, 0}},
	{id: "tanneurs", name: "Tanneurs", at: spot{21, 9}},
	{id: "piscine", name: "Piscine", at: spot{22, 7}},
	{id: "forges", name: "Les Forges", at: spot{23, 5}},
	{id: "pepiniere", name: "Pépinière", at: spot{23, 2}},
	{id: "vergers", name: "Les Vergers", at: spot{26, 2}},
	{id: "stade", name: "Stade", at: spot{28, 3}},
	{id: "ecluse", name: "Écluse", at: spot{26, 9}},
	{id: "aerodrome", name: "Aérodrome", at: spot{30, 8}},
	{id: "etangs", name: "Les Étangs", at: spot{1, 5}},
	{id: "abbaye", name: "Abbaye", at: spot{5, 5}},
	{id: "filature", name: "Filature", at: spot{8, 7}},
	{id: "conservatoire", name: "Conservatoire", at: spot{12, 6}},
	{id: "tribunal", name: "Tribunal", at: spot{19, 5}},
	{id: "lavoir", name: "Lavoir", at: spot{5, 9}},
	{id: "tuilerie", name: "Tuilerie", at: spot{5, 2}},
	{id: "colombier", name: "Colombier", at: spot{8, 1}},
	{id: "jardins", name: "Cité des Jardins", at: spot{12, 2}},
}

// The values of route_type.
const (
	tram  = 0
	train = 2
	bus   = 3
)

// period has a departure from each end of a line every so often, from start until before end.
type period struct {
	service           string
	start, end, every time.Duration
}

// line runs both ways between the first and the last of its stops.
type line struct {
	name, color string
	mode        int
	stops       string // ids, between spaces
	back        string // the stops of the way back, if they are not the same
	periods     []period
	byFrequency bool // listed in frequencies.txt, not trip by trip
	blankTimes  bool // every other stop has no time
}

// busHours has buses leave at a minute past the hour, and half as often at weekends.
func busHours(minute, every time.Duration) []period {
	return []period{
		{"weekday", 6*time.Hour + minute, 22 * time.Hour, every},
		{"weekend", 7*time.Hour + minute, 21 * time.Hour, 2 * every},
	}
}

var lines = []line{
	{
		name: "T", color: "C8102E", mode: tram, byFrequency: true,
		stops: "gare-tram remparts theatre marche mairie halles republique bibliotheque universite",
		periods: []period{
			{"daily", 5 * time.Hour, 7 * time.Hour, 15 * time.Minute},
			{"daily", 7 * time.Hour, 20 * time.Hour, 6 * time.Minute},
			{"daily", 20 * time.Hour, 24 * time.Hour, 15 * time.Minute},
		},
	},
	{
		name: "1", color: "0067B1", mode: bus, periods: busHours(4*time.Minute, 10*time.Minute),
		stops: "observatoire vignes hopital fontaine cathedrale mairie musee passerelle roseraie lycee bellevue",
	},
	{
		name: "2", color: "00843D", mode: bus, periods: busHours(6*time.Minute, 10*time.Minute),
		stops: "tanneurs piscine forges pepiniere vergers stade",
	},
	{
		name: "3", color: "E87722", mode: bus, periods: busHours(12*time.Minute, 15*time.Minute), blankTimes: true,
		stops: "etangs abbaye filature conservatoire republique tribunal forges",
	},
	{
		name: "4", color: "6D2077", mode: bus, periods: busHours(7*time.Minute, 15*time.Minute),
		stops: "routiere poste tilleuls verrerie acacias lycee port ecluse aerodrome",
	},
	{
		name: "5", color: "008C95", mode: bus, periods: busHours(9*time.Minute, 15*time.Minute),
		stops: "routiere brasserie caserne hopital chateau moulin lavoir abbaye tuilerie colombier jardins universite",
	},
	{
		name: "N", color: "1B1F3B", mode: bus,
		stops:   "routiere caserne hopital marche mairie halles republique universite pepiniere stade",
		periods: []period{{"daily", 23*time.Hour + 50*time.Minute, 28 * time.Hour, time.Hour}},
	},
	{
		name: "R", color: "5B6770", mode: train,
		stops: "boisrond gare-1 champfleury", back: "champfleury gare-2 boisrond",
		periods: []period{{"daily", 5*time.Hour + 40*time.Minute, 23 * time.Hour, 30 * time.Minute}},
	},
}
