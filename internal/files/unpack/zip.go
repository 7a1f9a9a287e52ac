package unpack

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
)

// companion matches the name of a file that an archive has beside its data.
var companion = pattern.New(`(?i)^(?:\.|readme|licen[cs]e|copying|thumbs\.db$)`)

// openZIP returns the one file of data in an archive, or a sheet if the archive is a workbook.
func openZIP(r *Reader, packed *bufio.Reader) (io.Reader, error) {
	content, err := io.ReadAll(packed) // the list of files is at the end
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if errors.Is(err, zip.ErrFormat) {
		return nil, explainf("the ZIP or Excel file is cut short or damaged")
	} else if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no file is written by its name
		return nil, err
	}
	members := map[string]*zip.File{}
	var names []string
	for _, f := range archive.File {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		members[name] = f
		if !strings.HasSuffix(name, "/") && !strings.HasPrefix(name, "__MACOSX/") && !companion().MatchString(path.Base(name)) {
			names = append(names, name)
		}
	}
	switch {
	case members[workbookPart] != nil:
		r.layers[len(r.layers)-1] = Excel
		return r.openWorkbook(members)
	case members["content.xml"] != nil || members["[Content_Types].xml"] != nil:
		return nil, explainf("of office documents, only xlsx workbooks are read; save this one as xlsx or CSV")
	case slices.Contains(names, "format.npy"):
		return nil, explainf("SciPy's npz files are not read; save the matrix with scipy.io.mmwrite")
	case len(names) == 0:
		return nil, explainf("the ZIP file holds no data")
	case len(names) > 1:
		return nil, explainf("the ZIP file holds %d files (%s); unpack the one that you mean", len(names), quoteSome(names))
	}
	return openMember(members[names[0]])
}

// openMember returns a reader that holds no resource, since the archive is in memory.
func openMember(f *zip.File) (io.Reader, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, explainf("the ZIP file has a password; unpack it first")
	}
	return f.Open()
}

// quoteSome quotes the first few names for a message.
func quoteSome(names []string) string {
	const mostNames, mostBytes = 10, 80
	var shown []string
	for _, name := range names[:min(len(names), mostNames)] {
		shown = append(shown, strconv.Quote(name[:min(len(name), mostBytes)]))
	}
	if len(names) > mostNames {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}
