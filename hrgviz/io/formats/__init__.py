"""One module for each file format, with its reader beside its writer.

A reader takes a `Document` and returns a `Graph`; a writer takes an `Export` and yields bytes. They
are listed in `reading.READERS` and `writing.WRITERS`. Three modules serve several formats: `xml`,
`node_records` and `comment_metadata`. `table` chooses among the readings of a table, and `workbook`
and `parquet` hand it their text.
"""
