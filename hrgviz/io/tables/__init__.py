"""The steps of reading a table of text.

tokenizer → row_blocks    split the text into rows of fields (integer_pairs is the fast path)
header → layout           find the separator, the header and the columns of the endpoints
vertex_names              number the names in those columns
misreadings               refuse or note what would give the wrong graph
"""
