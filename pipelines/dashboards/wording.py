"""What the pages call rules and columns."""

from schemas.declarations import Column

# The most urgent first: the order ranks findings of one severity.
RULE_TITLES = {
    "piping_risk": "Risk of piping",
    "compaction_failed": "Field compaction failed",
    "archive_damaged": "Archived file damaged",
    "missing_reference": "Proctor reference missing",
    "suspect_unit": "Suspect unit",
    "sieve_mass_balance": "Sieve masses do not add up",
    "grading_not_monotonic": "Grading curve turns back",
    "oversaturated": "Wetter than saturated",
    "gauge_drift": "Gauge has drifted",
    "control_out_of_limits": "Control out of limits",
    "wrong_proctor_curve": "Proctor curve may not apply",
    "exit_gradient_unbounded": "Exit gradient unbounded",
    "no_result": "No result",
    "unknown_project": "Specification not applied",
    "unread_value": "Value not read",
    "unread_sheet": "Sheet not read",
    "assumed_unit": "Unit assumed",
    "replicates_disagree": "Replicates disagree",
    "reported_differs": "Reported result differs",
    "limits_inconsistent": "Limits inconsistent",
    "above_u_line": "Above the U-line",
    "flow_curve": "Doubtful flow curve",
    "hydrometer_join": "Sieve and hydrometer disagree",
    "proctor_peak_unbracketed": "Proctor peak not bracketed",
    "permeability_unsteady": "Doubtful permeability",
    "implausible_value": "Implausible value",
    "organic_fill": "Organic fill",
    "unregistered_sample": "Sample not in the register",
    "conflicting_versions": "Files conflict",
    "dropped_from_source": "Test dropped from its file",
    "ambiguous_date": "Date ambiguous",
    "proctor_unusual": "Unusual Proctor curve",
    "assumed_encoding": "Encoding assumed",
    "unknown_column": "Column not understood",
}

_WORDS = {
    **{word.lower(): word for word in ("USCS", "AASHTO", "ISO", "BS", "AGS", "Cu", "Cc")},
    **{f"d{share}": f"D{share}" for share in (10, 20, 30, 50, 60)},
    **{"425um": "425 µm", "75um": "75 µm", "2mm": "2 mm", "max": "maximum", "min": "minimum"},
}
_LABELS = {
    "non_plastic": "Non-plastic",
    "exit_x_m": "Exit gradient at",
    "exit_depth_m": "Averaged over a depth of",
    "uplift_x_m": "Uplift acts at",
    "flow_error_pct": "Estimated error of the flow",
    "flow_balance_pct": "Inflow against outflow",
    "water_offset_pct": "Water content less the optimum",
    "k_m_s": "k",
    "k20_m_s": "k at 20 °C",
}
_DECIMALS = {"%": 1, "g/cm³": 3, "kN/m³": 1, "kPa": 1, "m": 2, "kJ/m³": 0, "kN/m": 1}


def rule_title(rule: str) -> str:
    return RULE_TITLES.get(rule) or rule.replace("_", " ").capitalize()


def field(column: Column) -> dict[str, object]:
    """Give a column's label, unit and decimals. Without decimals, a number shows three significant digits."""
    unit = column.unit
    words = column.name.removesuffix(f"_{unit.suffix}" if unit else "").split("_")
    label = " ".join(_WORDS.get(word, word) for word in words)
    label = _LABELS.get(column.name, label[0].upper() + label[1:])
    symbol = unit.symbol if unit else ""
    decimals = 0 if column.type == "integer" else _DECIMALS.get(symbol)
    return {"label": label, "unit": symbol, "decimals": decimals}
