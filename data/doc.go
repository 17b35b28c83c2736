// Package data reads and writes tables as labs and offices save them.
//
// [ReadTable] reads delimited text (plain or gzipped), XLSX and Parquet, told
// apart by content, into Arrow columns. It finds the encoding, the separator,
// the header row, the decimal mark and the order of day and month by itself.
// Where a file leaves one of them open, the error names the setting in
// [Options] that settles it. [Open] does the same a row at a time, for files
// too large to hold.
//
// Parquet's columns keep their types, and [Options.Arrow] puts Arrow records in
// the place of any file.
//
// [WriteSheets] writes CSV, XLSX and Parquet, whole or not at all, and never
// lets a user's text become a formula.
//
// Every fault in the input is an [*Error] with its file, line and column.
package data
