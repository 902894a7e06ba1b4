"""How much is read. Input past a limit is refused before it is loaded."""

from grader.common.decoding import MEGABYTE

FILE_BYTES = 50 * MEGABYTE  # a table, or a JSON file
YAML_BYTES = 20 * MEGABYTE
WORKING_BYTES = 1 * MEGABYTE
UNPACKED_BYTES = 200 * MEGABYTE  # a zip or a workbook; scans are not unpacked, so they do not count
ZIP_ENTRIES = 50_000
ZIP_DEPTH = 2  # a class's zip may hold students' zips
ROWS = 300_000
CELLS = 3_000_000  # rows times columns, empty cells included
TEXT_BYTES = 100 * MEGABYTE  # in a workbook's cells, where one stored text may fill any number of them
COLUMNS = 2_000
