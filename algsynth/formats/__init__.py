"""Readers and writers of files.

`files` gives an input's bytes, its text (`encodings`) and its JSON or TOML (`documents`), and
`tasks` gives the task in it. A table passes through three folders, which share `notation`:

    grids        text or a workbook  ->  cells
    tables       cells               ->  a header, rows and remarks
    task_tables  those               ->  the meaning of each column, and a task

`exchange` has other programs' formats, and `arrays` those of many tasks at once. `output` writes
files whole, and never over one of the `inputs`.
"""
