package city

// Gate holds the settings of the check before publishing.
type Gate struct {
	MaxDrop float64 `toml:"max_drop"` // the share of a count that may be lost from one build to the next
}

func defaultGate() Gate { return Gate{MaxDrop: 0.3} }

func (c *City) checkGate() error { return between("gate.max_drop (a share)", c.Gate.MaxDrop, 0, 1) }
