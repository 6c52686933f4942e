package trace

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

// A layout is where a file keeps its header and its rows.
type layout struct {
	dialect
	header    []string // nil if there is none
	rawHeader [][]byte
	width     int   // columns
	above     int   // lines up to this one are titles and the header
	dropped   int   // a line among them that looks like a job
	sample    []row // the first rows below them, less comments
	swf       bool
	lateKey   bool
	fault     error // what ended the sample before its first row
}

// fits reports whether a row's cells can be matched with the columns. Between
// spaces no cell can be left empty, so a short row there is a fault.
func (l *layout) fits(r *row) bool {
	return r.width() == l.width || (r.width() < l.width && l.delimiter != spaces)
}

// sampleOf copies the first rows, and returns the fault that ended them, if one did.
func sampleOf(rows source) (sample []row, err error) {
	const mostRows, mostCells = 1000, 200_000
	for kept, cells := 0, 0; kept < mostRows && cells < mostCells; {
		r, err := rows.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return sample, err
		}
		sample, cells = append(sample, r.clone()), cells+len(r.cells)
		if !r.comment {
			kept++
		}
	}
	return sample, nil
}

// findLayout tries each delimiter. The first under which a known header fits
// the rows wins; failing that, the one that makes the most cells values.
func findLayout(name string, head []byte, want wanted) layout {
	delimiters := []byte{'\t', ';', '|', ',', spaces}
	first, _, _ := bytes.Cut(head, []byte("\n"))
	if sep, ok := strings.CutPrefix(strings.ToLower(strings.Trim(string(first), `"`)), "sep="); ok && sep != "" {
		delimiters = []byte{sep[0]}
	}
	var best layout
	bestScore := -1.0
	for _, delimiter := range delimiters {
		s := newSurvey(head, dialect{delimiter: delimiter}, want)
		if s.numbersRowsByHash() {
			s = newSurvey(head, dialect{delimiter, true}, want)
		}
		if delimiter == spaces && s.isSWF(name) {
			return s.swfLayout()
		}
		l, known := s.layout()
		score := s.score(&l)
		if known && len(l.sample) > 0 && l.fits(&l.sample[0]) && s.isData(&l.sample[0]) {
			return l
		} else if known {
			score += 1e6
		}
		if score > bestScore {
			best, bestScore = l, score
		}
	}
	return best
}

// A survey looks at a file's first rows as one dialect cuts them.
type survey struct {
	dialect
	want  wanted
	rows  []row
	fault error
}

func newSurvey(head []byte, d dialect, want wanted) *survey {
	s := &survey{dialect: d, want: want}
	s.rows, s.fault = sampleOf(&splitter{dialect: d, in: bufio.NewReaderSize(bytes.NewReader(head), len(head)+1)})
	return s
}

func countValues(r *row) (values, filled int) {
	for _, cell := range r.cells {
		if len(cell) > 0 {
			filled++
		}
		if formOf(cell) != textForm {
			values++
		}
	}
	return values, filled
}

func (s *survey) isData(r *row) bool {
	values, _ := countValues(r)
	return !r.comment && values >= len(s.want.needed())
}

func (s *survey) firstData(from int) int {
	for from < len(s.rows) && !s.isData(&s.rows[from]) {
		from++
	}
	return from
}

// numbersRowsByHash reports whether the only rows with values are "comments" such as "#1,0,3".
func (s *survey) numbersRowsByHash() bool {
	if len(s.rows) == 0 || s.firstData(0) < len(s.rows) {
		return false
	}
	last := s.rows[len(s.rows)-1]
	values, _ := countValues(&last)
	return last.comment && values > len(s.want.needed()) && formOf(last.cell(0)) == numberForm
}

func (s *survey) score(l *layout) (score float64) {
	for i := range l.sample {
		if r := &l.sample[i]; s.isData(r) && l.fits(r) {
			values, filled := countValues(r)
			score += float64(values) / float64(filled)
		}
	}
	return score + float64(min(l.width, 10))/1e3
}

// layout finds the header, and reports whether it has the names that are wanted.
func (s *survey) layout() (l layout, known bool) {
	l.dialect = s.dialect
	at := s.knownHeader()
	if known = at >= 0; !known {
		at = s.otherHeader()
	}
	below := at + 1
	if at >= 0 {
		l.rawHeader = s.rows[at].cells[:s.rows[at].width()]
		l.header = s.names(at)
		if below < len(s.rows) && addUnits(l.header, &s.rows[below]) {
			below++
		}
		if first := s.firstData(0); first < at {
			l.dropped = s.rows[first].line
		}
	} else {
		for below < len(s.rows) && s.isTitle(below) {
			below++
		}
	}
	if below > 0 {
		l.above = s.rows[below-1].line
	}
	l.sample = slices.DeleteFunc(slices.Clone(s.rows[below:]), func(r row) bool { return r.comment })
	if at >= 0 && hasRowNames(l.sample, len(l.header), s.delimiter) {
		l.header = slices.Insert(l.header, 0, "")
	}
	if l.width = len(l.header); len(l.sample) == 0 {
		l.fault = s.fault
	} else if at < 0 {
		l.width = l.sample[0].width()
	}
	return l, known
}

// knownHeader returns the last row with the wanted names above the rows of
// values, or −1. A comment counts only if it fits them and no other row does.
func (s *survey) knownHeader() int {
	const mostTitles = 100
	at, titles := -1, 0
	for i := 0; i < len(s.rows) && titles < mostTitles; i++ {
		r := &s.rows[i]
		if !r.comment {
			titles++
		}
		switch {
		case s.isData(r) && at >= 0:
			return at
		case r.comment && (at >= 0 && !s.rows[at].comment || i+mostTitles < len(s.rows) && s.rows[i+mostTitles].comment):
		case !s.want.namedIn(r.cells):
		case !r.comment || s.commentFits(i):
			at = i
		}
	}
	return at
}

func (s *survey) commentFits(i int) bool {
	first := s.firstData(i)
	if first == len(s.rows) {
		return false
	}
	width := len(s.names(i))
	return width == s.rows[first].width() || (s.delimiter != spaces && width > s.rows[first].width()) ||
		hasRowNames(s.rows[first:], width, s.delimiter)
}

// otherHeader returns the row of words just above the values, or −1.
func (s *survey) otherHeader() int {
	first := s.firstData(0)
	for i := first - 1; i >= 0; i-- {
		if values, filled := countValues(&s.rows[i]); !s.rows[i].comment && values == 0 {
			if filled < len(s.want.needed()) || (first < len(s.rows) && len(s.names(i)) != s.rows[first].width() && s.delimiter == spaces) {
				return -1
			}
			return i
		}
	}
	return -1
}

// isTitle reports whether a row above the values of a file without a header is no job.
func (s *survey) isTitle(i int) bool {
	r := &s.rows[i]
	values, _ := countValues(r)
	return r.comment || values == 0
}

// names returns a header's cells. Between spaces, "Arrival Time (ms)" is three
// cells, which are joined if the rows below have fewer.
func (s *survey) names(at int) []string {
	r := &s.rows[at]
	extra := 0
	if first := s.firstData(at + 1); first < len(s.rows) && s.delimiter == spaces {
		extra = len(r.cells) - s.rows[first].width()
	}
	var names []string
	for _, cell := range r.cells {
		if n := len(names); extra > 0 && n > 0 && continuesName(names[n-1], string(cell)) {
			names[n-1] += " " + string(cell)
		} else if extra <= 0 || n > 0 || !bytes.HasSuffix(cell, []byte(":")) { // "Fields:"
			names = append(names, string(cell))
		}
	}
	return names
}

func continuesName(name, word string) bool {
	word = strings.ToLower(word)
	_, isUnit := unitNamed(strings.Trim(word, "()[]"))
	return isUnit || word == "time" || word == "id" || word == "no" || word == "no." || (word == "burst" && strings.EqualFold(name, "cpu"))
}

// addUnits adds a row of units to the names above it, if it is one.
func addUnits(header []string, r *row) bool {
	units := 0
	for _, cell := range r.cells {
		if _, ok := unitNamed(strings.Trim(string(cell), "()[]")); ok {
			units++
		} else if len(cell) > 0 && string(cell) != "-" {
			return false
		}
	}
	if units == 0 || r.width() > len(header) {
		return false
	}
	for i, cell := range r.cells[:r.width()] {
		if len(cell) > 0 && string(cell) != "-" {
			header[i] += " (" + strings.Trim(string(cell), "()[]") + ")"
		}
	}
	return true
}

// hasRowNames reports whether each row starts with a name that has no column in
// the header, as R's write.table has it. An unquoted decimal comma looks much the same.
func hasRowNames(rows []row, columns int, delimiter byte) bool {
	for i, r := range rows {
		number := string(r.cell(0))
		counts := delimiter != ',' && len(rows) > 1 && (number == strconv.Itoa(i) || number == strconv.Itoa(i+1))
		if r.width() != columns+1 || !(counts || (r.quoted && strings.Trim(number, "0123456789") == "")) {
			return false
		}
	}
	return len(rows) > 0
}
