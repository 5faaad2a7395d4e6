package model

// Requests says what a rider has to do to get on or off at a call.
type Requests uint8

// The bits of Requests. They are stored in artifacts.
const (
	PhoneToBoard Requests = 1 << iota
	TellDriverToBoard
	PhoneToAlight
	TellDriverToAlight
)
