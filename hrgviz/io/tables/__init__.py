"""The steps of reading a table of text.

tokenizer → row_blocks    split the text into rows of fields (integer_pairs is the fast path)
header → layout           find the separator, the titles and the header
columns → evidence        judge which two columns hold the ends of the edges
endpoints, frames         choose them, for a file or a DataFrame; or ask, with `questions`
vertex_names, distinct    number the names in those columns
name_checks               refuse or note names that may stand for no vertex
"""
