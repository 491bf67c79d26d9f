// Package filetype names the files that are sent by mistake in place of a request or a table.
package filetype

import "bytes"

// signatures are first bytes with which neither JSON nor a table starts.
var signatures = []struct{ prefix, name string }{
	{"PK\x03\x04", "a ZIP archive or a spreadsheet"},
	{"\xd0\xcf\x11\xe0", "a spreadsheet or another Office file"},
	{"\x28\xb5\x2f\xfd", "packed with zstd, and only gzip is unpacked"},
	{"\xfd7zXZ", "packed with xz, and only gzip is unpacked"},
	{"BZh", "packed with bzip2, and only gzip is unpacked"},
	{"\x78\x9c", "packed with zlib, and only gzip is unpacked"},
	{"\x93NUMPY", "a NumPy file"},
	{"\x89HDF", "an HDF5 or NetCDF file"},
	{"CDF\x01", "a NetCDF file"},
	{"CDF\x02", "a NetCDF file"},
	{"MATLAB 5", "a MAT file"},
	{"MATLAB 7", "a MAT file"},
	{"\x89PNG", "a PNG picture"},
	{"%PDF", "a PDF file"},
	{"<", "XML or HTML"},
}

// Of returns the kind of file that content starts as, to follow "this is", or "" if it knows none.
func Of(content []byte) string {
	for _, signature := range signatures {
		if bytes.HasPrefix(content, []byte(signature.prefix)) {
			return signature.name
		}
	}
	return ""
}
