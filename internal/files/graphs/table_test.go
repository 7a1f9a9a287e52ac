package graphs

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const orSkip = "; --skip-invalid leaves out such rows"

var tableCases = []graphCase{
	{name: "comma", in: "Source, Target ,WEIGHT,slope\na,b,2,-1\n", want: "a|b|2|-1"},
	{name: "tab", in: "from\tto\tcost\nNew York\tb\t2\n", want: "New York|b|2|0"},
	{name: "spaces", in: "source target weight\n\"a a\" b 2 # c\n", want: "a a|b|2|0"},
	{name: "short names", in: "u v w\nx y 2\n", want: "x|y|2|0"},
	{name: "short names above integers", in: "A,B\n1,2\n", want: "1|2|1|0"},
	{name: "any order, with a unit", in: "Length (km),note,dst,src\n2,x,b,a\n", want: "a|b|2|0"},
	{name: "priority", in: "a,b,from,to,source,length,weight\n1,2,x,y,z,3,4\n", want: "x|y|4|0"},
	{name: "mixed pair", in: "source,dst\nx,y\n", want: "x|y|1|0"},
	{name: "text columns", in: "source,target,kind\n1,2,road\n", want: "1|2|1|0"},
	{name: "row numbers", in: ",source,target\n0,x,y\n", want: "x|y|1|0"},
	{name: "only a header", in: "# c\nsource,target,weight\n", want: noRows},
	{name: "blank rows", in: ",,\nsource,target,w,,\n\n,,\nx,y,2,,\n", want: "x|y|2|0"},
	{name: "title", in: "My roads\nfrom;to\nx;y\n", want: `x|y|1|0 / warning g:1: skipped "My roads" above the header`},
	{name: "quoting", in: "\"from\",to,w\n\"a,\"\"1\"\"\" , \"b\r\n\r\nc\",\"2\"\n5\" pipe,d,3", want: "a,\"1\"|b\n\nc|2|0 / 5\" pipe|d|3|0"},
	{name: "header again", in: "from,to\nx,y\nfrom,to\ny,z\n", want: "x|y|1|0 / y|z|1|0 / warning g:3: skipped a repeat of the header"},
	{name: "header again, with weights", in: "u,v,w\nu,v,1\nu,v,w,\n", want: "u|v|1|0 / warning g:3: skipped a repeat of the header"},
	{name: "an edge like the header", in: "a,b\na,b\n", opts: text.Options{Source: "a", Target: "b"}, want: "a|b|1|0"},
	{name: "header across lines", in: "from,to,\"length\n(km)\"\nx,y,2\n", want: "x|y|2|0"},
	{
		name: "hashes", in: "from,to\n# a,b\n#go,#c\n#d,e\n",
		want: `#go|#c|1|0 / #d|e|1|0 / warning g:3: rows that start like "#go" are read as edges; start a comment with "# "`,
	},

	{name: "chosen", in: "p,q,r,s\nx,y,2,3\n", opts: text.Options{Source: "q", Target: "P", Weight: "s", Slope: "r"}, want: "y|x|3|2"},
	{name: "chosen numeric name", in: "from,to,2020,2021\nx,y,2,5\n", opts: text.Options{Weight: "2020", EndWeight: "2021"}, want: "x|y|2|3"},
	{name: "chosen column loses its usual role", in: "u,v,cost,length\nx,y,2,5\n", opts: text.Options{Slope: "cost"}, want: "x|y|5|2"},
	{name: "end weight", in: "u,v,w,slope,late\nx,y,0.1,9,0.3\n", opts: text.Options{EndWeight: "late"}, want: "x|y|0.1|0.19999999999999998"},
	{
		name: "end weight overflows", in: "u,v,w,e\nx,y,-1e308,1e308\n", opts: text.Options{EndWeight: "e"},
		want: `g:2: column 4 ("e"): the end weight minus the weight is too large for a float64`,
	},
	{name: "slope and end weight", opts: text.Options{Slope: "s", EndWeight: "e"}, want: "g: --slope and --end-weight cannot be used together"},
	{name: "unknown column", in: "from,to,km\n", opts: text.Options{Weight: "mi"}, want: `g:1: --weight: no column is named "mi"; the columns are "from", "to", "km"`},
	{name: "one column for both ends", in: "from,to\n", opts: text.Options{Source: "to", Target: "to"}, want: `g:1: --source and --target are both column "to"`},
	{name: "two weights", in: "u,v,w,W\n", want: `g:1: columns 3 ("w") and 4 ("W") both fit --weight; give it an exact name, or rename one`},
	{name: "hours and minutes", in: "from,to,trip\nx,y,1:30\ny,z,0:45\n", want: `x|y|1|0 / y|z|1|0 / warning g:2: every edge weighs 1; to weigh them by "trip", write…`},
	{name: "amounts after a blank", in: "from,to,trip\nx,y,\ny,z,0:45\nz,x,1:30\n", want: `x|y|1|0 / y|z|1|0 / z|x|1|0 / warning g:3: every edge weighs 1; to weigh them by "trip", write…`},
	{name: "units", in: "from,to,a,b,c,d\nx,y,5km,¥5,PT5M,A7\n", want: `x|y|1|0 / warning g:2: every edge weighs 1; to weigh them by "a", "b", "c", write…`},
	{name: "unusual weight", in: "from,to,km\nx,y,2\n", want: `g:2: no column has a usual name for the weight; choose one with --weight (there are numbers in "km")`},
	{name: "unusual ends", in: "p,q,km\nx,y,2\n", want: `g:1: cannot tell which of the columns "p", "q", "km" are the ends of an edge; to take the likeliest, give --source p --target q --weight km`},

	{name: "no header", in: "a,b,1\n# c\nb,c,2,3\n", want: "a|b|1|0 / b|c|2|3"},
	{name: "no header, a row like a comment", in: "a,b,1\n#N/A,c,2\n#d,e,3\n", want: `a|b|1|0 / warning g:2: lines like "#N/A,c,2" are skipped as comments…`},
	{name: "no header, a first row like a comment", in: "#go;c;2\na;b;1\n", want: `a|b|1|0 / warning g:1: lines like "#go;c;2" are skipped as comments…`},
	{name: "no header but in a comment", in: "#from,to,cost\n#3 places, 2 roads, 1 map\na,b,1\n", want: "a|b|1|0"},
	{name: "failed formula for a name", in: "from,to\nx,#N/A\ny,#REF!\n", want: `x|#N/A|1|0 / y|#REF!|1|0 / warning g:2: "#N/A" is what a spreadsheet shows for a formula that failed, and is read as one vertex`},
	{name: "no header, ids", in: "1,A,B,5\n2,B,C,6\n", opts: text.Options{Source: "2", Target: "3", Weight: "4"}, want: "A|B|5|0 / B|C|6|0"},
	{
		name: "no header, ids unchosen", in: "1,A,B,5\n2,B,C,6\n",
		want: `g:1: column 3 ("weight"): "B" is not a number; the ends seem to be columns 2 and 3; give --source 2 --target 3 --weight 4`,
	},
	{name: "perhaps labels", in: "Site A,Site B\nx,y\n", want: `Site A|Site B|1|0 / x|y|1|0 / warning g:1: "Site A,Site B" is unlike the rows below it…`},
	{name: "perhaps years", in: "Von,Nach,2024,2025\nx,y,1,2\n", want: `Von|Nach|2024|2025 / x|y|1|2 / warning g:1: "Von,Nach,2024,2025" is unlike the rows below it…`},
	{name: "weights like years", in: "p,q,2024\nx,y,1999\n", want: "p|q|2024|0 / x|y|1999|0"},
	{name: "names like labels", in: "Site A,Site B\nSite C,Site D\n", want: "Site A|Site B|1|0 / Site C|Site D|1|0"},
	{name: "no header, padded", in: "a, b, 1\n", want: "a|b|1|0"},
	{name: "no header, no weights", in: "a,b\nb,c\n", want: "a|b|1|0 / b|c|1|0"},
	{name: "no header, spaces in names", in: "New York,Route 2,3\n", want: "New York|Route 2|3|0"},
	{name: "no header, tabs", in: "a\tb\t1\nRoute 66\t7\t3\n", want: "a|b|1|0 / Route 66|7|3|0"},
	{name: "no header, ragged tabs", in: "New York\tb\t1\nb\tc\t2\t3\n", want: "New York|b|1|0 / b|c|2|3"},
	{name: "no header, empty tab cell", in: "a\tb\t\t1\nb\tc\t2\t3\n", want: `g:1: column 3 ("weight"): empty cell where a number is needed` + orSkip},
	{name: "no header, bad weight", in: "a,b,x\nb,c,1\n", want: `g:1: column 3 ("weight"): "x" is not a number` + orSkip},
	{name: "no header, counts", in: "3,1\n0,1,5\n", want: `g:2: the row has 3 fields, but the columns are "source", "target"`},
	{name: "no header, column option", in: "a,b,1\n", opts: text.Options{Weight: "w"}, want: "g:1: " + noColumns},
	{
		name: "perhaps a header", in: "node1,node2\nx,y\n",
		want: `node1|node2|1|0 / x|y|1|0 / warning g:1: "node1,node2" is unlike the rows below it, but is taken for an edge; if it is a header or a title, give --skip-lines 1`,
	},

	{name: "decimal commas", in: "u;v;w\nx;y;1,234\ny;z;-2,5e1\n", want: "x|y|1.234|0 / y|z|-25|0"},
	{name: "decimal commas, no header", in: "a;b;1,5;2,5\n", want: "a|b|1.5|2.5"},
	{name: "unusual header above decimal commas", in: "Nr;Von;Nach;km\n1;7;8;1,5\n2;8;9;2,5\n", want: `g:1: cannot tell which of the columns "Nr", "Von", "Nach", "km" are the ends…`},
	{name: "the same with a spare column", in: "Nr;Von;Nach;km;Notiz\n1;7;8;1,5\n2;8;9;2,5\n", want: `g:1: cannot tell which of the columns "Nr"…`},
	{name: "the same with tabs and a title", in: "Netz\nNr\tVon\tNach\tkm\n1\t7\t8\t1,5\n2\t8\t9\t2,5\n", want: `g:2: cannot tell which of the columns "Nr"…`},
	{
		name: "perhaps a header, by number", in: "city1,city2\nx,y\n", opts: text.Options{Source: "2", Target: "1"},
		want: `city2|city1|1|0 / y|x|1|0 / warning g:1: "city1,city2" is unlike the rows below it, but is taken for an edge; if it is a header or a title, give --skip-lines 1`,
	},
	{name: "decimal points", in: "u;v;w\nx;y;1.5\n", want: "x|y|1.5|0"},

	{name: "empty weight", in: "u,v,w\nx,y,\n", want: `g:2: column 3 ("w"): empty cell where a number is needed` + orSkip},
	{name: "short row", in: "u,v,w\n\"x\ny\",z,1\nx,y\n", want: `g:4: column 3 ("w"): missing; the row has only 2 fields` + orSkip},
	{name: "long row", in: "u,v,w\nx,y,1,5\n", want: `g:2: the row has 4 fields, but the columns are "u", "v", "w"`},
	{name: "empty name", in: "u,v,w\nx, ,1\n", want: `g:2: column 2 ("v"): empty vertex name` + orSkip},
	{name: "infinity", in: "u,v,w\nx,y,Inf\n", want: `g:2: column 3 ("w"): "Inf" is not a finite number` + orSkip},
	{name: "open quote", in: "u,v,w\nx,\"y,1\nz,z,1\n", want: "g:2: column 2: no closing quote"},
	{name: "text after a quote", in: "u,v,w\n\"x\"y,z,1\n", want: `g:2: column 1: text after the closing quote of "x"; inside quotes, write a quote as ""`},
}

func TestTable(t *testing.T) { runGraphCases(t, tableCases) }
