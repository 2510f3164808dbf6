"""Every table of `lab.duckdb`, by its name in SQL."""

from schemas.declarations import Table
from schemas.tables import records, results, samples, seepage

TABLES: dict[str, Table] = {
    declared.key: declared
    for module in (samples, results, seepage, records)
    for declared in (*vars(module).values(), *(records.READINGS.values() if module is records else ()))
    if isinstance(declared, Table)
}
