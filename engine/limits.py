"""The largest inputs that are accepted."""

MAX_FILE_BYTES = 500_000_000
MAX_BUSES_READ = 100_000
MAX_BUSES_PLANNED = 15_000  # planning keeps dense branch-by-branch factors
MAX_FARMS = 500
MAX_PERIODS = 3_000  # a month of quarter hours
MAX_HISTORY_VALUES = 100_000_000  # ten years of quarter hours for 140 farms
