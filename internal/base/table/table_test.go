package table

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// readAll prints the columns id, name and n of every row, after its line if withLines is set.
func readAll(source io.Reader, withLines bool) (string, error) {
	r, err := NewReader(source, "id", "name")
	if err != nil {
		return "", err
	}
	var rows []string
	for r.Next() {
		row := r.String(r.Column("id")) + "|" + r.String(r.Column("name")) + "|" + r.String(r.Column("n"))
		if withLines {
			row = fmt.Sprint(r.Line(), ":", row)
		}
		rows = append(rows, row)
	}
	return strings.Join(rows, " / "), r.Err()
}

func TestDirtyFilesReadAsTheCleanOne(t *testing.T) {
	const clean, want = "id,name,n\n1,Café €,2\n3,B,\n", "1|Café €|2 / 3|B|"
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\ufeff\"id\"" + clean[2:],
		"UTF-16LE":          encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":          encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE, no mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE, no mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":            encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":      encode(charmap.Windows1252),
		"mixed encodings":   strings.Replace(clean, "é", "\xe9", 1),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"no last line end":  strings.TrimSpace(clean),
		"end-of-file mark":  clean + "\x1a",
		"empty rows":        "\n,,\n" + strings.ReplaceAll(clean, "\n", "\n\n , ,\n"),
		"spaces":            " id , name , n\n 1 , \"Café €\" ,\u00a02\n3,\tB ,\n",
		"header case":       "ID,Name,N" + clean[9:],
		"other columns":     "x,n,name,id,\n,2,Café €,1,,,y\nx,,B,3",
		"short row":         "id,name,n\n1,Café €,2\n3,B\n",
		"semicolons":        "sep=;\n" + strings.ReplaceAll(clean, ",", ";"),
		"quoted semicolons": "\"id\";\"name\";\"n\"\n\"1\";\"Café €\";\"2\"\n\"3\";\"B\";\"\"",
		"tabs":              "x\tid\tname\tn\n\t1\t\"Café €\"\t2\n\t3\tB\t\n",
		"bars":              strings.ReplaceAll(clean, ",", "|"),
		"title":             "\"Stops; by id, and more\nid\n\n" + clean,
	} {
		if got, err := readAll(iotest.OneByteReader(strings.NewReader(text)), false); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestQuotes(t *testing.T) {
	for rows, want := range map[string]string{
		`1,"a, ""b""",2`:                   `2:1|a, "b"|2`,
		"1,\"a\r\nb\",2\r\n\r\n3,c,4":      "2:1|a\nb|2 / 5:3|c|4",
		"1,a,\"b,\nc\"\n3,c,4":             "2:1|a|b,\nc / 4:3|c|4",
		`1,12" gauge,2`:                    `2:1|12" gauge|2`,
		`1,"the "old" mill, east",2`:       `2:1|the "old" mill, east|2`,
		`1,"Old" mill,2`:                   `2:1|"Old" mill|2`,
		`1,"open,"2"`:                      `2:1|"open|2`,
		"1,\"open,2\n3,c,4":                `2:1|"open|2 / 3:3|c|4`,
		"1,\"open,2\n3,\"c\",4":            `2:1|"open|2 / 3:3|c|4`,
		"1,\"open,2\n3,c,4\n5,closed\",6":  `2:1|"open|2 / 3:3|c|4 / 4:5|closed"|6`,
		"1,\"caf\xe9 \"\"x\"\"\",\xe9\n2,": `2:1|café "x"|é / 3:2||`,
	} {
		if got, err := readAll(strings.NewReader("id,name,n\n"+rows), true); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", rows, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, source := range map[string]io.Reader{
		"the file is empty":                          strings.NewReader("\ufeff\n\n"),
		"line 2: the header has no column name":      strings.NewReader("title\nid;nome\n1;a"),
		"line 2 is longer than the limit of 256 KiB": strings.NewReader("id,name\n" + strings.Repeat("x", 2*MaxLine)),
		"the file is cut short: unexpected EOF":      io.MultiReader(strings.NewReader("id,name\n1,a"), iotest.ErrReader(io.ErrUnexpectedEOF)),
		"context canceled":                           new(Meter).Watch(cancelled, strings.NewReader("id,name")),
	} {
		if got, err := readAll(source, false); got != "" || err == nil || err.Error() != want {
			t.Errorf("got %q, %v; want the error %q", got, err, want)
		}
	}
	in := input{source: strings.NewReader("x"), size: MaxSize}
	if in.peek(); !errors.Is(in.err, ErrTooLarge) {
		t.Errorf("past MaxSize: got %v", in.err)
	}
}

// The table is larger than the buffer, so rows straddle its refills.
func TestAgreesWithEncodingCSV(t *testing.T) {
	const seed = 1
	rng := rand.New(rand.NewPCG(seed, 0))
	rows := [][]string{{"id", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k"}}
	pieces := []string{"a", "bc", "def", "é", " ", "x", "yz", "0", "1", ";", ",", `"`, "\n"}
	for id := range 40_000 {
		row := []string{fmt.Sprint(id)}
		for range len(rows[0]) - 1 {
			cell := ""
			for range rng.IntN(4) {
				cell += pieces[rng.IntN(len(pieces))]
			}
			row = append(row, strings.TrimSpace(cell))
		}
		rows = append(rows, row)
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil || text.Len() <= bufferSize {
		t.Fatal(err, text.Len())
	}
	r, err := NewReader(&text, "id")
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range rows[1:] {
		var got []string
		for r.Next(); len(got) < r.Len(); {
			got = append(got, r.String(Column(len(got))))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %q, want %q", seed, got, want)
		}
	}
	if r.Next() || r.Err() != nil {
		t.Errorf("after the last row: %v", r.Err())
	}
}

func TestRowsAllocateNothing(t *testing.T) {
	r, err := NewReader(strings.NewReader("id,name\n"+strings.Repeat("\"1,5\",\"caf\xe9 \"\"x\"\"\"\n", 200)), "id")
	if err != nil {
		t.Fatal(err)
	}
	allocations := testing.AllocsPerRun(100, func() {
		r.Next()
		if x, _ := Float(r.Bytes(0)); x != 1.5 {
			t.Fatal(x)
		}
	})
	if allocations != 0 || r.Recoded() != 2 {
		t.Errorf("%v allocations per row, recoded from line %d", allocations, r.Recoded())
	}
}

func TestWords(t *testing.T) {
	r := NewWordReader(strings.NewReader("\r\n  \"a,\t b\"  3 \r\n"))
	if !r.Next() || r.Line() != 2 || fmt.Sprintf("%s", r.cells) != `["a, b" 3]` || r.Len() != 3 || r.Next() {
		t.Errorf("got %q", r.cells)
	}
}

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]int64{"0": 0, "007": 7, "-3": -3, "+3": 3, "60.0": 60, "60,00": 60, "1e+05": 1e5, "\u22128": -8} {
		if got, ok := Int([]byte(cell)); !ok || got != want {
			t.Errorf("Int(%q) = %d, %t", cell, got, ok)
		}
	}
	for _, cell := range []string{"", "-", "1e30", "1.5", "1.000", "1,000", "1x", "18446744073709551617"} {
		if got, ok := Int([]byte(cell)); ok {
			t.Errorf("Int(%q) = %d", cell, got)
		}
	}
	for _, cell := range []string{"", "NaN", "inf", "1e999", "1,234.5", "north"} {
		if got, ok := Float([]byte(cell)); ok {
			t.Errorf("Float(%q) = %v", cell, got)
		}
	}
}

func TestGroups(t *testing.T) {
	const seed, keys = 1, 50
	rng := rand.New(rand.NewPCG(seed, 0))
	var groups Groups[int]
	want := make([][]int, keys)
	key := 0
	for row := range 3 * chunkSize {
		if rng.IntN(20) == 0 {
			key = rng.IntN(keys - 1) // the last key has no rows
		}
		groups.Add(int32(key), row)
		want[key] = append(want[key], row)
	}
	var got [][]int
	for _, rows := range groups.All(keys) {
		got = append(got, slices.Clone(rows))
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("seed %d: the groups differ", seed)
	}
}
