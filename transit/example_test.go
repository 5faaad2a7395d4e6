package transit_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Open an artifact once, resolve two names, and print each journey that is the fastest for its number of rides.
func Example() {
	network, err := transit.Open(demoArtifact()) // a folder that prep has built, such as artifacts/demo
	if err != nil {
		log.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // only read

	from, err := network.Resolve("Observatoire")
	if err != nil {
		log.Fatal(err)
	}
	to, err := network.Resolve("Stade")
	if err != nil {
		log.Fatal(err)
	}
	at := network.Info().Start.Add(8 * time.Hour)
	journeys, err := network.Search(context.Background(), transit.Query{From: from, To: to, At: at})
	if err != nil {
		log.Fatal(err)
	}
	for _, j := range journeys {
		fmt.Printf("arrive at %s, rides: %d\n", j.Arrival.Format("15:04"), j.Rides)
		for _, leg := range j.Legs {
			how := "walk"
			if leg.Mode == transit.ModeRide {
				how = "line " + leg.Line.ShortName
			}
			fmt.Printf("  %s %s from %s to %s\n", leg.Departure.Format("15:04"), how, leg.From.Name, leg.To.Name)
		}
	}
	// Output:
	// arrive at 09:17, rides: 0
	//   08:00 walk from Observatoire to Stade
	// arrive at 08:45, rides: 1
	//   08:04 line 1 from Observatoire to Roseraie
	//   08:18 walk from Roseraie to Stade
	// arrive at 08:33, rides: 2
	//   08:04 line 1 from Observatoire to Passerelle
	//   08:16 walk from Passerelle to Tanneurs
	//   08:26 line 2 from Tanneurs to Stade
}

// A profile lists every departure that is worth taking within a range.
func ExampleNetwork_Search_profile() {
	network, err := transit.Open(demoArtifact())
	if err != nil {
		log.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // only read

	journeys, err := network.Search(context.Background(), transit.Query{
		From: transit.Place{ID: "observatoire"}, To: transit.Place{ID: "stade"},
		Algorithm: transit.ProfileRaptor, At: network.Info().Start.Add(8 * time.Hour), Range: 30 * time.Minute,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, j := range journeys {
		fmt.Println("leave at", j.Departure.Format("15:04"), "and arrive at", j.Arrival.Format("15:04"))
	}
	// Output:
	// leave at 08:04 and arrive at 08:33
	// leave at 08:14 and arrive at 08:43
	// leave at 08:24 and arrive at 08:53
}

// Go from door to door, as late as possible, with two minutes to spare at every boarding.
func ExamplePoint() {
	network, err := transit.Open(demoArtifact())
	if err != nil {
		log.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // only read

	options := transit.DefaultOptions()
	options.BoardSlack = 2 * time.Minute
	journeys, err := network.Search(context.Background(), transit.Query{
		From: transit.Point(48.1905, 1.5990), To: transit.Point(48.1700, 1.6430),
		Algorithm: transit.CSA, At: network.Info().Start.Add(9 * time.Hour), ArriveBy: true, Options: &options,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, leg := range journeys[0].Legs {
		fmt.Printf("%s %s %.1f km\n", leg.Departure.Format("15:04"), leg.Mode, leg.Distance/1000)
	}
	// Output:
	// 08:20 walk 0.1 km
	// 08:24 ride 3.2 km
	// 08:36 walk 0.3 km
	// 08:46 ride 1.8 km
	// 08:53 walk 0.2 km
}

// A matrix of travel times takes one search per origin.
func ExampleTargets_Arrivals() {
	network, err := transit.Open(demoArtifact())
	if err != nil {
		log.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // only read

	places := []transit.Place{{ID: "observatoire"}, {ID: "stade"}, transit.Point(48.1700, 1.6430)}
	targets, err := network.Targets(places)
	if err != nil {
		log.Fatal(err)
	}
	at := network.Info().Start.Add(8 * time.Hour)
	for _, from := range places {
		arrivals, err := targets.Arrivals(context.Background(), transit.Query{From: from, At: at})
		if err != nil {
			log.Fatal(err)
		}
		for _, arrival := range arrivals {
			if arrival.IsZero() {
				fmt.Print("|   none ")
			} else {
				fmt.Printf("| %2.0f min ", arrival.Sub(at).Minutes())
			}
		}
		fmt.Println("|")
	}
	// Output:
	// |  0 min | 33 min | 36 min |
	// | 41 min |  0 min |  3 min |
	// | 41 min |  3 min |  0 min |
}
