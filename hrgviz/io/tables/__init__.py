"""Read a table of text, in these steps.

    tokenizer → row_blocks    split the text into rows of fields
    header → structure        find the separator, the title rows above the table, and its header
    readings                  decide between an edge list and another reading, such as a matrix
    columns                   hand the columns to `hrgviz.conversion`, which chooses two of them
    pairs                     read those two columns (plain_rows is the fast path)
    row_weights               find and read the weights beside them
    vertex_names, distinct    number the names in them
    name_checks, counts_line  refuse or note rows that may not be edges

`matrix_cells` reads a matrix instead. `node_rows` and `vertex_index` read a table of vertices and
match it with a graph. `backslash_quotes` turns Netzschleuder's quoting into that of CSV, and
`words` reads eight bytes at a time for `plain_rows` and `distinct`. `weight_fields` reads the
weights of formats that fix their places, such as DIMACS.

A *field* is a span of bytes in a row, with its quotes, and a *cell* is the text that it stands for.
An *offset* counts bytes from the start of the document.
"""
