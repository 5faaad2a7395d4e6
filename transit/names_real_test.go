package transit_test

import (
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

// inFull has, for three feeds, 20 names each that were drawn at random from those with an abbreviation.
// Their full forms, before the = signs, are model-labelled.
var inFull = map[string]struct {
	date  city.Date
	pairs string
}{
	"porto/gtfs.zip": {"2023-09-11", `Rua da Bouça Queimada = R. BOUÇA QUEIMADA
		Senhora da Penha = SRA.PENHA
		Doutor Eduardo Santos Silva = DR. EDUARDO SANTOS SILVA
		Estrada Nacional 109 = ESTR.NACIONAL 109
		Dom João III = D.JOÃO III
		Edifício Transparente = EDIF. TRANSPARENTE
		Dona Leonor = D.LEONOR
		Travessa de Trás = TV.TRÁS
		Urbanização de Vila d'Este = URB. VILA D'ESTE
		Bairro dos Guardas = BR.GUARDAS
		Rainha Dona Leonor = D. LEONOR
		Junta de Freguesia de Vilar do Paraíso = JUNTA FREG. VILAR DO PARAÍSO
		Alameda da Empresa = ALAM.EMPRESA
		Rua do Crasto = R.CRASTO
		Escola Secundária de Rio Tinto = RIO TINTO (ESC. SEC.)
		Travessa de Passos Manuel = TV. PASSOS MANUEL
		Centro de Saúde da Senhora da Hora = C.SAÚDE DA  SRA.HORA
		Avenida dos Aliados = AV. ALIADOS
		São Sebastião = S. SEBASTIÃO
		São Caetano = S. CAETANO`},
	"rhein-neckar/gtfs.zip": {"2016-11-04", `Rheingönheim Gemeindehaus = Rheingönh. Gemeindeh
		Heinz-Schifferdecker-Straße = Heinz-Schifferd.-Str
		Johannes-Reidel-Straße = Johannes-Reidel-Str.
		Hans-Böckler-Straße = Hans-Böckler-Str.
		Hertzstraße = Hertzstr.
		Hatschekstraße = Hatschekstr.
		Englerstraße = Englerstr.
		Hermann-Gutzmann-Schule = H.-Gutzmann-Schule
		Lutherstraße = Lutherstr.
		Arbeitstherapeutische Werkstätte = Arbeitstherap. Werks
		Saarstraße = Saarstr.
		Tullastraße = Tullastr.
		Friedrichsfeld Vogesenstraße = Fried. Vogesenstraße
		Bürgermeister-Fuchs-Straße = Bgm.-Fuchs-Straße
		Wilhelmsfeld Autohalle = Wilhelmsf. Autohalle
		Wallstadt Sportanlage = Wallstadt Sportanl.
		Schweizertalstraße = Schweizertalstr.
		Marstallstraße = Marstallstr.
		Weinheim Hauptbahnhof = Weinheim Hauptbahnh.
		Elsa-Brändström-Straße = Elsa-Brändström-Str.`},
	"odd/nyc-stations.zip": {"2024-12-16", `Flatbush Avenue - Brooklyn College = Flatbush Av-Brooklyn College
		Simpson Street = Simpson St
		28th Street = 28 St
		59th Street - Columbus Circle = 59 St-Columbus Circle
		233rd Street = 233 St
		Third Avenue - 149th Street = 3 Av-149 St
		Van Siclen Avenue = Van Siclen Av
		174th Street = 174 St
		23rd Street = 23 St
		Beverly Road = Beverly Rd
		116th Street = 116 St
		Hoyt Street = Hoyt St
		Junius Street = Junius St
		191st Street = 191 St
		125th Street = 125 St
		Nostrand Avenue = Nostrand Av
		Times Square - 42nd Street = Times Sq-42 St
		Nereid Avenue = Nereid Av
		Rockaway Avenue = Rockaway Av
		Canal Street = Canal St`},
}

func TestNamesWrittenInFullFindTheirStops(t *testing.T) {
	first, amongThree, all := 0, 0, 0
	for feed, names := range inFull {
		network := stopsOfFeed(t, feed, names.date)
		for pair := range strings.Lines(names.pairs) {
			typed, name, _ := strings.Cut(strings.TrimSpace(pair), " = ")
			found, err := network.Stops(typed)
			if err != nil {
				t.Fatal(err)
			}
			at := slices.IndexFunc(found, func(p transit.Place) bool {
				return strings.Join(strings.Fields(p.Name), " ") == strings.Join(strings.Fields(name), " ")
			})
			all++
			if at == 0 {
				first++
			}
			if at >= 0 && at < 3 {
				amongThree++
			} else {
				t.Logf("%q finds %q at %d, after %v", typed, name, at, found[:min(len(found), 3)])
			}
		}
	}
	t.Logf("of %d names, %d find their stop first, and %d among the first three", all, first, amongThree)
	if 10*amongThree < 9*all {
		t.Error("that is under 90%")
	}
}

// stopsOfFeed builds a shared feed without its streets.
func stopsOfFeed(t *testing.T, feed string, date city.Date) *transit.Network {
	t.Helper()
	if testing.Short() {
		t.Skip("builds real feeds")
	}
	c := city.Default()
	c.Name, c.NoStreets, c.GTFS = "names-"+string(date), true, city.FeedsAt([]string{shareddata.Path(t, feed)})
	out, err := build(t.Context(), c, date)
	if err != nil {
		t.Fatal(err)
	}
	return open(t, out)
}

var namesOf = flag.String("names", "", "BenchmarkSuggest searches this artifact, in place of the demo town")

// BenchmarkSuggest types the names of Porto letter by letter, and asks for ten places at each.
func BenchmarkSuggest(b *testing.B) {
	path := *namesOf
	if path == "" {
		path = demoArtifact()
	}
	network := open(b, path)
	suggest := func(text string) time.Duration {
		start := time.Now()
		if _, err := network.Suggest(text, 10); err != nil {
			b.Fatal(err)
		}
		return time.Since(start)
	}
	var texts []string
	for pair := range strings.Lines(inFull["porto/gtfs.zip"].pairs) {
		typed, _, _ := strings.Cut(strings.TrimSpace(pair), " = ")
		for letters, n := []rune(typed), 1; n <= len(letters); n++ {
			texts = append(texts, string(letters[:n]))
		}
	}
	first := suggest(texts[0]) // it builds the index
	var times []time.Duration
	for b.Loop() {
		times = append(times, suggest(texts[len(times)%len(texts)]))
	}
	slices.Sort(times)
	b.ReportMetric(1000*times[len(times)*99/100].Seconds(), "p99-ms")
	b.ReportMetric(1000*first.Seconds(), "first-ms")
}
