package transit

// vehicleNames names the basic values of route_type, and the extended ones by their hundred.
var vehicleNames = map[int]string{
	0: "tram", 1: "metro", 2: "train", 3: "bus", 4: "ferry", 5: "cable tram", 6: "aerial lift", 7: "funicular",
	11: "trolleybus", 12: "monorail",
	100: "train", 200: "coach", 300: "train", 400: "metro", 500: "metro", 600: "metro", 700: "bus", 800: "trolleybus",
	900: "tram", 1000: "ferry", 1100: "plane", 1200: "ferry", 1300: "aerial lift", 1400: "funicular", 1500: "taxi",
}

// Vehicle names what runs on the line, such as "bus", "tram" or "train". It is empty if that is not known.
func (l Line) Vehicle() string {
	if l.Type >= 100 {
		return vehicleNames[l.Type-l.Type%100]
	}
	return vehicleNames[l.Type]
}
