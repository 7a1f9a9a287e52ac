// Package model is the vocabulary that readers, engines and the Go API share:
// edges and operations going in, records coming out, all by vertex name.
package model

// Name identifies an edge: its two ends, in either order, and the key that
// tells parallel edges apart.
type Name struct{ U, V, Key string }

// Bytes is the length of the two ends and the key.
func (n Name) Bytes() int { return len(n.U) + len(n.V) + len(n.Key) }

// Edge weighs W + Slope·t.
type Edge struct {
	Name
	W, Slope float64
}

// Row is an edge between numbered vertices, with its ends as first written. Ages count from 1.
type Row struct {
	U, V     int32
	Age      uint64
	W, Slope float64
	Key      string
}

// Named gives the edge the names of its vertices, which are listed by number.
func (r Row) Named(vertices []string) Edge {
	return Edge{Name{vertices[r.U], vertices[r.V], r.Key}, r.W, r.Slope}
}

// OpKind says what an Op does. The zero value is no operation.
type OpKind uint8

// The operations, with the fields of Op that each reads.
const (
	OpAdd          OpKind = iota + 1 // Edge
	OpSet                            // Edge
	OpDelete                         // Name
	OpAddVertex                      // U
	OpDeleteVertex                   // U
	OpAdvance                        // T, which may be +Inf
	OpWeight
	OpForest
	OpNext
	OpBottleneck // U, V
)

// Op is one update, query or move of the clock.
type Op struct {
	Kind OpKind
	Edge
	T float64
}

// IsEdit reports whether the operation changes the edges or the vertices.
func (op *Op) IsEdit() bool { return op.Kind >= OpAdd && op.Kind <= OpDeleteVertex }

// RecordKind says what a Record reports.
type RecordKind uint8

// The records, with the fields of Record that each fills besides Kind and Op.
// Each has the number of its Record.Type in messages/api.proto, so a new one goes at the end.
const (
	RecordSwap       RecordKind = iota + 1 // T, Out, In, Weight
	RecordChange                           // T, Out, In, Weight
	RecordWeight                           // T, Weight, Slope, Components
	RecordForest                           // T, Edges
	RecordNext                             // T, Out, In; all zero if no swap is to come
	RecordBottleneck                       // In (one edge), Weight; both zero if there is no path
)

// Record is one answer. Its lists are in order of age, ends as first written.
type Record struct {
	Kind          RecordKind
	Op            int // index of the operation that gave rise to the record
	T             float64
	Out, In       []Name
	Edges         []Edge
	Weight, Slope float64
	Components    int
}

// NameBytes is the length of all the names in the record.
func (r *Record) NameBytes() (bytes int) {
	for _, list := range [2][]Name{r.Out, r.In} {
		for _, n := range list {
			bytes += n.Bytes()
		}
	}
	for i := range r.Edges {
		bytes += r.Edges[i].Bytes()
	}
	return bytes
}

// Summary is the state of a graph in a few numbers.
type Summary struct {
	T                           float64
	Vertices, Edges, Components int
	Swaps                       int // edges that have entered the forest as time advanced
	Weight, Slope               float64
}

// Sink receives the contents of a graph file, oldest edge first. It copies the
// strings that it keeps, so a reader may pass slices of a larger one.
type Sink interface {
	// Edge adds an edge. Without a key, a repeated pair is the same edge if its
	// numbers are the same, and otherwise a parallel edge keyed 2, 3, ….
	Edge(e Edge) error
	// Vertex adds a vertex if it is absent.
	Vertex(name string) error
	// HasVertex reports whether the vertex has been mentioned.
	HasVertex(name string) bool
	// Vertices counts the vertices mentioned so far.
	Vertices() int
}

// IntegerEdge is an edge without a key and with finite numbers. The names of its
// vertices are integers below 10⁹, written without a sign or a leading zero.
type IntegerEdge struct {
	U, V     int32
	W, Slope float64
}

// IntegerSink is a [Sink] that is quicker if it is given such edges many at a time.
type IntegerSink interface {
	Sink
	// IntegerEdges is Edge for each in turn.
	IntegerEdges(edges []IntegerEdge) error
}
