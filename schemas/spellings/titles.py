"""Words that name a kind of test, in a title, a sheet's or file's name or a `test` column; and those of other rows."""

# A kind's own name needs no entry. Each wording may stand among other words.
KIND_TITLES = {
    "samples": "register, sample list|log|inventory|metadata, metadata, registre, registro",
    "tins": "tares, tin tare",
    "water_content": "moisture [content], water content",
    "density": "density",
    "specific_gravity": "gs, flask",
    "sieve": "sieving, gradation, grading, tamisage, granulometrie, granulometrique, granulometria, granulometrico, "
    "تدرج, منخلي, دانه بندی",
    "hydrometer": "sedimentation, sedimentometrie, hidrometria, هیدرومتری",
    "laser": "mastersizer, diffraction",
    "liquid_limit": "casagrande, fall cone, atterberg",
    "plastic_limit": "limit plasticity, threads, atterberg",
    "index": "summary",
    "compaction": "proctor, moisture density",
    "sand_cone": "sand replacement",
    "nuclear_gauge": "nuclear, gauge, troxler, gammadensimetre, nucleodensimetre",
    "reported_field_density": "field|situ|place density",
    "falling_head": "variable head",
    "constant_head": "constante head",
}

# These count only where no kind is named in full.
KIND_ABBREVIATIONS = {
    "water_content": "w, wc, mc, nmc, wn",
    "liquid_limit": "ll, wl",
    "plastic_limit": "pl, lp, wp",
    "shrinkage_limit": "sl",
}

# Regular expressions, matched without regard to case at the start of a cell.
TOTAL_WORDS = (
    r"(?:grand |sub[ -]?)?totale?s?|totaux|sum|somme|suma|mean|average|avg|median|moyenne|promedio|media"
    r"|min|max|minimum|maximum|std\.? ?dev|stdev|Σ"
    r"|(?:ال)?(?:مجموع|[إا]جمال[يی]|متوسط|معدل)|جمع|م[يی]انگ[يی]ن|итого|всего"
)
WORDS_AFTER_TOTAL = (
    r"mass|weight|wt|retained|water|moisture|content|w|values?|of|all|samples?|masse|poids|refus|peso|retenido"
)
NOTE_WORDS = (
    r"notes?|n\.?b\.?|remarks?|comments?|remarques?|notas?|observa[ct]ione?s|source|signed|signature|page \d+"
    r"|(?:checked|approved|tested|prepared|printed) (?:by|on)|end of|ملاحظ\w+|توض[يی]ح\w*"
)
