package data

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// foreignFormat is a kind of file that holds data, and must be converted first.
type foreignFormat struct {
	what, advice string
	magic        string // that stands in its first bytes, if it has any
	extensions   string
}

const saveAsTable = "save it as .xlsx or .csv"

var foreignFormats = []foreignFormat{
	{"Arbin's binary file (an Access database)", "export it as CSV or XLSX with MITS Pro, or its Channel_Normal_Table with mdb-export", "Standard Jet DB", ".res .mdb .accdb"},
	{"BioLogic's binary file", "export it as text (.mpt) with EC-Lab or BT-Lab", "BIO-LOGIC MODULAR FILE", ".mpr"},
	{"Neware's binary file", "export its records as CSV or XLSX with BTSDA, or with Python's NewareNDA", "NEWARE", ".nda .ndax .ndc"},
	{"LAND's binary file", "export its records as text or XLSX with LAND's own program", "", ".cex .ccs"},
	{"a PX4 flight log", "export its battery_status with ulog2csv", "ULog\x01", ".ulg"},
	{"an ArduPilot flight log", "export its BAT messages as CSV with mavlogdump.py", "\xa3\x95\x80\x80", ".tlog"},
	{"a MATLAB file", "write the table as CSV or Parquet", "MATLAB 5.0 MAT", ".mat"},
	{"an HDF5 file", "write the table as CSV or Parquet", "\x89HDF\r\n", ".h5 .hdf5 .hdf .nc"},
	{"an Arrow or Feather file", "write the table as Parquet", "ARROW1\x00", ".feather .arrow"},
	{"a Python pickle or array", "write the table as CSV or Parquet", "\x93NUMPY", ".pkl .pickle .npy .npz"},
	{"an SQLite database", "export the table as CSV", "SQLite format 3\x00", ".sqlite"},
	{"a LabVIEW file", "export it as CSV or XLSX", "TDSm", ".tdms"},
	{"an old or password-protected Excel file", saveAsTable, "\xd0\xcf\x11\xe0", ".xls"},
	{"a spreadsheet in another format", saveAsTable, "", ".ods .xlsb .numbers"},
	{"an archive", "unpack it", "", ".zip .7z .rar .tar .tgz .bz2 .xz .zst"},
}

const magicBytes = 512

// foreignIn names a binary file by its first bytes or else its name, or returns "".
func foreignIn(name string, start []byte) string {
	const magicOffset = 4 // at most
	packed := bytes.HasPrefix(start, []byte("PK\x03\x04"))
	if !packed && !isBinary(start) && !bytes.Contains(start, []byte{0}) && !bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")) {
		return ""
	}
	i := slices.IndexFunc(foreignFormats, func(f foreignFormat) bool {
		return f.magic != "" && bytes.Contains(start[:min(len(start), magicOffset+len(f.magic))], []byte(f.magic))
	})
	if extension := strings.ToLower(filepath.Ext(name)); i < 0 {
		i = slices.IndexFunc(foreignFormats, func(f foreignFormat) bool { return slices.Contains(strings.Fields(f.extensions), extension) })
	}
	if i < 0 {
		return ""
	}
	return "this is " + foreignFormats[i].what + "; " + foreignFormats[i].advice
}

// Foreign says what a maker's binary file is and how to convert it. It returns ""
// for any other file.
func Foreign(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, magicBytes)) // it is judged by what could be read
	return foreignIn(path, start)
}
