"""The abbreviations, units and data types that an export uses, with what each means."""

# By soilcore's own word for a method or an effort: its code, and the meaning of that.
METHODS = {
    "cup": ("CASAGRANDE", "Casagrande cup"),
    "one-point cup": ("CASAGRANDE", "Casagrande cup"),
    "cone": ("FALL CONE", "Fall cone"),
    "sieve": ("SV", "Sieve, wet or dry"),
    "hydrometer": ("HY", "Hydrometer"),
    "sedimentation": ("SED", "Hydrometer or pipette"),
    "laser": ("LD", "Laser diffraction"),
    "standard": ("2.5KG", "Standard effort, 2.5 kg rammer"),
    "modified": ("4.5KG", "Modified effort, 4.5 kg rammer"),
    "vibrating": ("VIBRO", "Vibrating hammer"),
    "sand_cone": ("SAND", "Sand cone"),
    "balloon": ("BALLOON", "Rubber balloon"),
    "nuclear_gauge": ("NUCLEAR", "Nuclear gauge"),
    "constant_head": ("CONSTANT HEAD", "Constant head"),
    "falling_head": ("FALLING HEAD", "Falling head"),
    "pumping_unconfined": ("PUMPING UNCONFINED", "Steady pumping from an unconfined aquifer"),
    "pumping_confined": ("PUMPING CONFINED", "Steady pumping from a confined aquifer"),
    "cased_borehole": ("CASED BOREHOLE", "Variable head in a borehole cased to its bottom"),
    "lefranc_constant_head": ("LEFRANC CONSTANT HEAD", "Lefranc test at constant head"),
    "lefranc_variable_head": ("LEFRANC VARIABLE HEAD", "Lefranc test at variable head"),
}
MEANINGS = {
    **dict(METHODS.values()),
    "HEADING": "The row defines a heading",
    "OTHER": "Neither a key nor required",
}
# A lab's own codes, sample types among them, come without their meanings, and a guess could be wrong.
UNKNOWN_MEANING = "Code as the source file gave it"

UNITS = {
    "%": "percent",
    "m": "metres",
    "mm": "millimetres",
    "m/s": "metres per second",
    "Mg/m3": "megagrams per cubic metre",
    "yyyy-mm-dd": "year, month and day",
}

# A number's type is a count followed by one of the last three.
TYPES = {
    "ID": "Identifier",
    "X": "Text",
    "XN": "Text or a number",
    "PA": "Code from the ABBR group",
    "PT": "Data type from the TYPE group",
    "PU": "Unit from the UNIT group",
    "DT": "Date",
    "YN": "Y or N",
    "DP": "Number; decimal places: ",
    "SF": "Number; significant figures: ",
    "SCI": "Number in scientific notation; decimal places: ",
}
