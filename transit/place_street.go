package transit

import (
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/names"
)

// Place returns the street as a point that a query takes.
func (s Street) Place() Place {
	return Place{Name: s.Name, Street: s.Name, Position: s.Position, HasPosition: true}
}

// streetNames returns the names of the streets, and their index. Both are nil if the artifact has none.
func (n *Network) streetNames() (*streets.Guide, *names.Index) {
	graph := &n.index.Walking.Streets
	if !graph.HasNames() {
		return nil, nil
	}
	guide := n.gazetteer.guideTo(graph)
	return guide, n.gazetteer.indexOf(guide)
}

// streetsNamed returns the streets that share a name, the largest first.
func streetsNamed(guide *streets.Guide, name model.NameID) (all []Street) {
	for _, p := range guide.Places(name) {
		all = append(all, Street{Name: nameIn(guide, name), Position: position(p)})
	}
	return all
}

// streetsCalled returns the streets whose whole name is a text, or else is so but for abbreviations.
func (n *Network) streetsCalled(text string) (all []candidate) {
	guide, directory := n.streetNames()
	if guide == nil {
		return nil
	}
	spellings := directory.Named(text)
	if len(spellings) == 0 {
		spellings = directory.Abbreviated(text)
	}
	for _, spelling := range spellings {
		for _, name := range spelling {
			for _, street := range streetsNamed(guide, model.NameID(name)) {
				all = append(all, candidate{street: street})
			}
		}
	}
	return all
}
