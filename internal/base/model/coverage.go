package model

// Coverage is the service days of a feed's trips, as 2006-01-02. They are empty if it has none.
type Coverage struct {
	Feed  string `json:"name"` // the prefix of its ids; empty for the only feed
	First string `json:"first_date"`
	Last  string `json:"last_date"`
	// Fades is the last date for which the feed has a tenth of the trips of its best time. A few lines
	// with endless calendars can put Last far behind it.
	Fades string `json:"fading_date"`

	Version string `json:"version,omitempty"` // its feed_version
	Zone    string `json:"zone,omitempty"`    // that of its first agency, in which its times count
	Rules   int    `json:"rules,omitempty"`   // its rows of transfers.txt that are enforced, whatever the dates
}
