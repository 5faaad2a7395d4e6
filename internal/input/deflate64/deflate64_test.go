package deflate64_test

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/hubwalk/hubwalk/internal/input/deflate64"
)

func inflate(packed []byte) ([]byte, error) {
	return io.ReadAll(io.LimitReader(deflate64.NewReader(bytes.NewReader(packed)), 1<<24))
}

// noise has rare bytes, which get long codes, and repeats that are too short for the length code 285.
func noise(rng *rand.Rand, size int) []byte {
	var text []byte
	for len(text) < size {
		if from := len(text) - 250 - rng.IntN(40_000); from >= 0 && rng.IntN(20) == 0 {
			text = append(text, text[from:from+rng.IntN(200)]...)
			text = append(text, byte(rng.Uint32()), byte(rng.Uint32()))
		}
		text = append(text, byte(12*rng.ExpFloat64()))
	}
	return text
}

func deflate(tb testing.TB, text []byte, level int) []byte {
	var packed bytes.Buffer
	w, err := flate.NewWriter(&packed, level)
	if err == nil {
		_, err = w.Write(text)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		tb.Fatal(err)
	}
	return packed.Bytes()
}

func TestWhatItSharesWithDeflate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, size := range []int{0, 1, 40, 5000, 700_000} {
		for _, level := range []int{flate.NoCompression, flate.HuffmanOnly, flate.BestSpeed, flate.DefaultCompression} {
			text := noise(rng, size)
			packed := deflate(t, text, level)
			if got, err := inflate(packed); err != nil || !bytes.Equal(got, text) {
				t.Errorf("%d bytes at level %d: got %d other bytes, or %v", len(text), level, len(got), err)
			}
			if _, err := inflate(packed[:len(packed)/2]); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("half of %d bytes at level %d: got %v", len(text), level, err)
			}
		}
	}
}

// stream writes a final block in the fixed codes.
type stream struct {
	packed []byte
	length int // in bits
}

func newStream() *stream { return &stream{packed: []byte{0b011}, length: 3} }

func (s *stream) number(value, width int) {
	for i := range width {
		if s.length%8 == 0 {
			s.packed = append(s.packed, 0)
		}
		s.packed[s.length/8] |= byte(value >> i & 1 << (s.length % 8))
		s.length++
	}
}

func (s *stream) word(word, width int) {
	s.number(int(bits.Reverse16(uint16(word))>>(16-width)), width)
}

func (s *stream) literal(ascii byte) { s.word(0b00110000+int(ascii), 8) }

// farMatch writes the length code 285, and the distance code 30 or 31.
func (s *stream) farMatch(length, distance int) {
	s.word(0b11000101, 8)
	s.number(length-3, 16)
	s.word(30+(distance-32769)/16384, 5)
	s.number((distance-32769)%16384, 14)
}

func (s *stream) end() []byte {
	s.word(0, 7)
	return s.packed
}

func TestLongAndFarMatches(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(2, 0)), newStream()
	var want []byte
	for range 1 << 16 {
		want = append(want, byte(rng.IntN(128)))
		s.literal(want[len(want)-1])
	}
	for range 5 { // enough to move the window
		for _, match := range [][2]int{{3, 32769}, {258, 49152}, {259, 49153}, {65538, 65536}, {65538, 40000}} {
			s.farMatch(match[0], match[1])
			for range match[0] {
				want = append(want, want[len(want)-match[1]])
			}
		}
	}
	if got, err := inflate(s.end()); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %d bytes and %v, want %d others", len(got), err, len(want))
	}
}

func TestDamage(t *testing.T) {
	early := newStream()
	early.farMatch(3, 40000)
	for name, packed := range map[string][]byte{
		"a match before the start": early.end(),
		"an unknown kind of block": {0b111},
		"a wrong stored length":    {1, 1, 0, 0, 0, 'a'},
		"too many short codes":     {0b101, 0, 0b10010010, 0b100, 0, 0},
	} {
		if _, err := inflate(packed); err == nil || errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(deflate(f, noise(rand.New(rand.NewPCG(3, 0)), 900), flate.DefaultCompression))
	f.Add(newStream().end())
	f.Fuzz(func(_ *testing.T, packed []byte) {
		_, _ = inflate(packed) // any input may be refused, and none may panic
	})
}
