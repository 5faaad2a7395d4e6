package osmfile

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/osm"
)

// The depths of elements in OSM XML.
const (
	rootDepth = 1 + iota
	objectDepth
	partDepth
	maxDepth = 32
)

var errTruncated = errors.New("the file is truncated: it ends before </osm>")

// xmlReader follows the tokens of an OSM document. The library's own scanner cannot tell a deleted
// object from a live one, nor an error page from an empty map.
type xmlReader struct {
	visitor          Visitor
	depth            int
	rooted           bool
	object, previous xmlObject

	tags    osm.Tags
	nodes   osm.WayNodes
	members osm.Members
}

// xmlObject is an element just below the root.
type xmlObject struct {
	kind     osm.Type
	id       int64
	version  int
	lat, lon string
	visible  string // as written
	deleted  bool
}

func (f *File) scanXML(ctx context.Context, v Visitor) error {
	source, err := f.openText(ctx, v.Progress)
	if err != nil {
		return explain(err)
	}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = func(_ string, utf8 io.Reader) (io.Reader, error) { return utf8, nil }
	r := xmlReader{visitor: v}
	for {
		token, err := decoder.Token()
		source.token = 0
		if err == nil {
			err = r.read(token)
		}
		switch {
		case err == nil:
			continue
		case source.failure != nil: // whatever the parser made of the text that came before it
			return explain(source.failure)
		case !r.rooted && errors.Is(err, io.EOF):
			return errors.New("the file is empty or truncated: it has no <osm> element")
		case !r.rooted:
			return explain(err)
		case errors.Is(err, io.EOF):
			return nil
		}
		line, _ := decoder.InputPos()
		return fmt.Errorf("line %d: %w", line, explain(err))
	}
}

// explain puts the errors of the parser and the decompressors in a user's terms.
func explain(err error) error {
	syntax, malformed := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF), malformed && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return errTruncated
	case malformed:
		return fmt.Errorf("not well-formed OpenStreetMap XML: %.100q", syntax.Msg)
	}
	return err
}

func (r *xmlReader) read(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		switch r.depth++; r.depth {
		case rootDepth:
			return r.root(token.Name.Local)
		case objectDepth:
			return r.begin(token)
		case partDepth:
			return r.part(token)
		case maxDepth + 1:
			return fmt.Errorf("elements nest deeper than the limit of %d", maxDepth)
		}
	case xml.EndElement:
		if r.depth--; r.depth == rootDepth {
			r.emit()
		}
	case xml.Directive:
		if bytes.HasPrefix(bytes.ToLower(token), []byte("doctype html")) {
			return r.root("html")
		}
	case xml.CharData:
		if !r.rooted && len(bytes.TrimSpace(token)) > 0 {
			return notAnExtract(fmt.Sprintf("text or data that starts with %.30q", bytes.TrimSpace(token)))
		}
		// The Overpass API ends a download that it gave up on with a remark, and closes the document properly.
		if r.object.kind == "remark" && bytes.Contains(token, []byte("error")) {
			return fmt.Errorf("the file is truncated: its server remarks %.200q", bytes.TrimSpace(token))
		}
	}
	return nil
}

func (r *xmlReader) root(name string) error {
	switch strings.ToLower(name) {
	case "osm":
		r.rooted = true
		return nil
	case "html", "head", "title", "body", "h1":
		return notAnExtract(htmlPage)
	case "osmchange":
		return notAnExtract("a change file")
	}
	return notAnExtract(fmt.Sprintf("an XML document of kind %.30q", name))
}

func (r *xmlReader) begin(element xml.StartElement) (err error) {
	r.previous, r.object = r.object, xmlObject{kind: osm.Type(element.Name.Local)}
	r.tags, r.nodes, r.members = r.tags[:0], r.nodes[:0], r.members[:0]
	if !r.wanted() {
		return nil
	}
	o := &r.object
	if o.id, err = integer(element, "id"); err != nil {
		return err
	}
	o.version, _ = strconv.Atoi(attribute(element, "version")) // 0 if there is none
	o.lat, o.lon, o.visible = attribute(element, "lat"), attribute(element, "lon"), attribute(element, "visible")
	o.deleted = o.visible == "false" || attribute(element, "action") == "delete"
	// Extracts of different dates that were merged also repeat an id, but do not say which version is visible.
	if p := r.previous; p.kind == o.kind && p.id == o.id && p.version != o.version && o.visible != "" {
		return errHistory
	}
	return nil
}

func (r *xmlReader) wanted() bool {
	kind, v := r.object.kind, &r.visitor
	return kind == osm.TypeNode && v.Node != nil || kind == osm.TypeWay && v.Way != nil || kind == osm.TypeRelation && v.Relation != nil
}

func (r *xmlReader) part(element xml.StartElement) (err error) {
	if !r.wanted() {
		return nil
	}
	var ref int64
	switch element.Name.Local {
	case "tag":
		r.tags = append(r.tags, osm.Tag{Key: attribute(element, "k"), Value: attribute(element, "v")})
	case "nd":
		ref, err = integer(element, "ref")
		r.nodes = append(r.nodes, osm.WayNode{ID: osm.NodeID(ref)})
	case "member":
		ref, err = integer(element, "ref")
		r.members = append(r.members, osm.Member{Type: osm.Type(attribute(element, "type")), Ref: ref, Role: attribute(element, "role")})
	}
	if max(len(r.tags), len(r.nodes), len(r.members)) > maxList {
		return errLongList
	}
	return err
}

func (r *xmlReader) emit() {
	if !r.wanted() {
		return
	}
	switch o := &r.object; o.kind {
	case osm.TypeNode:
		r.visitor.Node(&osm.Node{ID: osm.NodeID(o.id), Version: o.version, Visible: !o.deleted, Tags: r.tags, Lat: degrees(o.lat), Lon: degrees(o.lon)})
	case osm.TypeWay:
		r.visitor.Way(&osm.Way{ID: osm.WayID(o.id), Version: o.version, Visible: !o.deleted, Tags: r.tags, Nodes: r.nodes})
	default:
		r.visitor.Relation(&osm.Relation{ID: osm.RelationID(o.id), Version: o.version, Visible: !o.deleted, Tags: r.tags, Members: r.members})
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func integer(element xml.StartElement, name string) (int64, error) {
	text := attribute(element, name)
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the %s of a <%s> is %.30q, not a whole number", name, element.Name.Local, text)
	}
	return value, nil
}

func degrees(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}
