"""Agreement with working laboratories' own answers, on their AGS files."""


def share(lab, agrees, table, least_tests):
    [(tests, agreeing)] = lab.rows(
        f"SELECT count({agrees}), count_if({agrees}) FROM {table} WHERE method <> 'reported'"
    )
    assert tests >= least_tests
    return agreeing / tests


def test_every_file_loads_and_every_row_is_counted(real_lab, real):
    files = real_lab.rows("SELECT status, rows_read - rows_loaded - rows_rejected - rows_skipped FROM files")
    assert len(files) == len(list((real / "ags").iterdir()))
    assert set(files) == {("loaded", 0), ("partial", 0)}


def test_only_impossible_rows_are_rejected(real_lab):
    reasons = [reason for (reason,) in real_lab.rows("SELECT reason FROM rejected_rows")]
    assert 0 < len(reasons) < 10
    assert all("it must be at" in reason for reason in reasons)


def test_sand_agrees_within_a_point(real_lab):
    assert share(real_lab, "abs(iso_sand_pct - reported_iso_sand_pct) <= 1", "gradation", 500) >= 0.93


def test_uniformity_agrees_within_a_factor_of_one_and_a_half(real_lab):
    assert share(real_lab, "cu / reported_cu BETWEEN 1 / 1.5 AND 1.5", "gradation", 250) >= 0.98


def test_proctor_peak_agrees(real_lab):
    agrees = """greatest(abs(max_dry_density_g_cm3 - reported_max_dry_density_g_cm3) / 0.02,
        abs(optimum_water_content_pct - reported_optimum_water_content_pct) / 1.5) <= 1"""
    assert share(real_lab, agrees, "compaction", 230) >= 0.95


def test_the_rules_do_not_cry_wolf(real_lab):
    tested = real_lab.value("SELECT count(*) FROM samples WHERE tests > 0")
    flagged = dict(real_lab.rows("SELECT severity, count(DISTINCT sample_id) FROM findings GROUP BY ALL"))
    assert 0 < flagged["error"] / tested < 0.02
    assert 0 < flagged["warning"] / tested < 0.10
