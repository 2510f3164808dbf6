"""Wordings by column, separated by commas. A column's own name, less its unit, needs no entry.

A wording that starts with `?` is loose: it yields to a plainer heading for the same column. A unit of mass, of
volume or `%` in a heading counts as the word `mass`, `volume` or `percent`.
"""

_SOIL = "[soil|sample|specimen]"
_OF_SOIL = "soil|sample|specimen"

WORDINGS = {
    # Identity
    "project": "project [no] [name]",
    "location": "location [no] [name], exploratory|test location, ?station",
    "sample": "sample [no] [name], ?lab|laboratory|field sample [no], ?lab|laboratory no, ?specimen [no] [name], "
    "?soil no, ?sample identification, ?identification",
    "depth_m": "depth [sample|test] [top]",
    "test_no": "test no, ?test",
    "tested_on": "date [test|tested], tested, date measurement|analysis [time], date time, ?datetime|timestamp",
    "technician": "technician [name], tested|performed by, realise par, realizado",
    "instrument": "instrument|gauge [no] [name], [gauge] serial no, ?hydrometer no",
    "description": f"description {_SOIL} [visual], ?material description, ?soil type",
    "received_on": "date received",
    "water_table_m": "water table [depth], groundwater [depth|level], nappe [depth], nivel freatico",
    "organic_content_pct": "organic [matter] [content]",
    "project_name": "?project title",
    # Water content
    "water_content_pct": "[natural] water|moisture content, [natural] moisture, percent water, w, wn, wc, mc, nmc, "
    "natural w, wnat, actual water|moisture content, field moisture|water [content], percent m",
    "wet_and_tare_g": f"[mass] wet {_SOIL} tin|tare, [mass] wet {_SOIL} tin tare, [mass] wet {_SOIL} pan, "
    "[mass] wet soil pat tin, [mass] wet soil [top] location pan|tin, gross wet [mass], ?wet [mass], ?mass total wet",
    "dry_and_tare_g": f"[mass] dry {_SOIL} tin|tare, [mass] dry {_SOIL} tin tare, [mass] dry {_SOIL} pan, "
    f"[mass] [dry] {_SOIL} tin|tare|pan before wash, [mass] dry soil pat tin, "
    "gross dry [mass], ?dry [mass], ?mass total dry",
    "tare_g": "[mass] [tin] tare, mass [empty] tin [lid], mass moisture tin, empty tin, ?mass pan",
    "tin": "tin [no] [name], tare no, moisture tin no, ?pan no",
    "tin_set": "tin|tare set, tin tare set",
    # Density and specific gravity
    "mass_g": f"mass [wet] {_OF_SOIL}, ?[wet] mass",
    "volume_cm3": f"volume {_SOIL}, volume [water] collected, volume water, quantity [water], ?volume ring, "
    "?outflow [volume], ?[average] flow|q volume",
    "diameter_mm": f"diameter {_SOIL}, [internal|inside] diameter ring",
    "height_mm": f"height {_SOIL}, height|length ring, ?length {_SOIL}",
    "bulk_density_g_cm3": "bulk|total density, ?wet density",
    "wet_density_g_cm3": "wet density, wd, ?bulk|total density",
    "dry_density_g_cm3": "dry density [field|place|situ], dd, γd, ρd",
    "specific_gravity": "gs [soil|solids] [assumed]",
    "dry_mass_g": f"dry mass {_SOIL}, dry {_OF_SOIL}, mass solids, dry mass pat [soil]",
    "flask_water_g": "[mass] flask water [filled], mass flask water filled to mark, mass water filled",
    "flask_water_soil_g": f"[mass] flask water {_OF_SOIL}, mass flask water {_OF_SOIL} filled [to] [mark], "
    "mass flask [filled] after boil|boiling",
    "temperature_c": "temperature [water|test|suspension], ?t",
    "min_dry_density_g_cm3": "minimum [dry|index] density",
    "max_dry_density_g_cm3": "maximum [dry|index] density [lab|proctor], mdd, proctor density, γdmax, γd maximum",
    "loose_mass_g": "loose mass [soil]",
    "dense_mass_g": "dense mass [soil]",
    # Particle size
    "sieve": "[us|astm] sieve [no|name|designation], [us|astm|bs] sieve size, bs [test] sieve",
    "sieve_mm": "sieve size, sieve diameter, [particle] size, particle diameter, ?diameter",
    "retained_g": f"[mass] retained {_SOIL} [sieve], [mass] retained individual|partial|partiel|parcial",
    "cumulative_retained_g": f"cumulative [mass] retained {_SOIL}, cumulative mass",
    "passing_pct": "[cumulative|total] passing, [cumulative] volume under|below|passing, cumulative volume",
    "total_dry_mass_g": f"total|start|original [dry] mass {_SOIL}, [total] [dry] mass {_SOIL} before wash|washed, "
    f"?dry mass {_SOIL}, ?mass {_OF_SOIL}",
    "elapsed_min": "elapsed [time], ?time, ?t",
    "reading": "[actual|observed] [hydrometer] reading, ?hydrometer, ?r, ?rh, ?ra",
    "blank_reading": "blank [hydrometer] [reading|correction], control reading, composite|zero correction",
    "hydrometer_type": "hydrometer type, ?hydrometer",
    "meniscus": "meniscus correction, cm",
    "size_um": "[particle] size [classes|class], [particle] diameter, channel diameter [lower]",
    "volume_pct": "volume [in], diff volume, ?frequency",
    # Consistency
    "blows": "[no|count|name] blows [n], ?n",
    "penetration_mm": "[cone] [average] penetration [depth]",
    "wet_mass_g": f"wet mass {_SOIL}, wet mass pat [soil], wet {_OF_SOIL}",
    "wet_volume_cm3": "wet|start volume [soil] [pat]",
    "dry_volume_cm3": "dry|end volume [soil] [pat]",
    "shrinkage_limit_pct": "sl, ws",
    "liquid_limit_pct": "ll, wl, l l",
    "plastic_limit_pct": "limit plasticity, pl, wp, lp, p l",
    "plasticity_index_pct": "index plastic, pi, ip, p i",
    "oven_dried_liquid_limit_pct": "dry ll",
    "non_plastic": "np, nonplastic",
    "gravel_pct": "gravel content|fraction",
    "sand_pct": "sand content|fraction",
    "fines_pct": "fines content|fraction, silt clay",
    "clay_pct": "clay content|fraction",
    "cu": "coefficient uniformity|uniformite, coeficiente uniformidad",
    "cc": "coefficient curvature|courbure|gradation, coeficiente curvatura",
    "reported_uscs": "uscs|sucs [symbol|class|classification|group], group symbol, unified classification",
    "reported_aashto": "aashto [class|classification|group]",
    "intact_qu_kpa": "intact [qu] [strength]",
    "remolded_qu_kpa": "remolded [qu] [strength]",
    # Compaction
    "effort": "[compaction] effort, proctor|compaction type",
    "mold_volume_cm3": "volume mold|cylinder, ?volume",
    "soil_g": "mass [wet] [compacted] soil, mass [wet] soil [top] excavated|location, mass wet sample|specimen, "
    "?wet mass",
    "mold_g": "mass [empty] mold|cylinder [base], empty mold",
    "mold_and_soil_g": f"[mass] mold|cylinder [base] [wet] [compacted] {_OF_SOIL}, mass filled mold|cylinder",
    "optimum_water_content_pct": "optimum water|moisture [content], omc, owc, wopt, w optimum, wopn",
    "oversize_pct": "oversize fraction|content",
    "reference_sample": "proctor [no|sample], proctor curve [no], curve no",
    "required_compaction_pct": "required [relative] compaction, percent required, minimum compaction, "
    "percent project required",
    "lot": "lot|lift|layer [no], couche, capa, lote",
    "sand_density_g_cm3": "[bulk|dry] density [calibrated] sand",
    "cone_sand_g": "[mass] sand cone [plate], mass sand to fill cone, cone correction",
    "jar_before_g": "[mass] jar [sand] [cone] before|start [test|use|pouring], "
    "mass flask|cylinder sand [cone] before|start [test|use|pouring], ?mass jar sand",
    "jar_after_g": "[mass] jar [sand] [cone] after|end [test|use|pouring], "
    "mass flask|cylinder sand [cone] after|end [test|use|pouring], mass jar sand [que] remaining|restante|queda",
    "volume_before_cm3": "volume start [reading], reading start",
    "volume_after_cm3": "volume end [reading], reading end",
    "moisture_density_g_cm3": "moisture, water density, m",
    "standard_density_count": "standard|std density [count], ds",
    "standard_moisture_count": "standard|std moisture [count], ms",
    # Permeability
    "length_cm": f"length {_SOIL}, ?height {_OF_SOIL}",
    "area_cm2": f"area {_SOIL}",
    "head_cm": "[constant] head [loss|difference], ?h",
    "head_m": "water level, ?h",
    "head_start_cm": "[head] h1|h0, start head loss|difference",
    "head_end_cm": "[head] h2, end head loss|difference",
    "elapsed_s": "elapsed [time|test], collection time, ?time, ?t",
    "flow_m3_s": "?q",
    "radius_m": "radius well, ?r",
    "k_m_s": "[coefficient|coeficiente|index] permeability [k]",
    # Columns that the reader works others out from
    "air_dry_mass_g": f"airdry [mass] {_SOIL} [test]",
    "hygroscopic_water_content_pct": "hygroscopic moisture|water [content]",
    "silt_pct": "silt content|fraction, limon|limo|طمي|لای",
    "washed_mass_g": f"[dry] mass {_SOIL} after wash|washed, [dry] mass washed {_SOIL}",
    "washed_and_tare_g": f"[mass] [dry] {_SOIL} tin|tare|pan after wash",
    "temperature_correction": "temperature correction, ct, ft",
    "flask_g": "mass [empty] flask",
    "sieve_g": "mass [empty] sieve",
    "sieve_and_soil_g": f"[mass] sieve {_OF_SOIL} [retained], [mass] sieve retained",
    "flask_and_soil_g": f"mass flask [dry] {_OF_SOIL}",
    "ring_g": "mass [empty] ring",
    "ring_and_soil_g": f"[mass] ring [wet] {_OF_SOIL}",
    "ring_and_dry_soil_g": f"[mass] ring dry {_OF_SOIL}",
    "mold_and_loose_soil_g": "[mass] mold loose soil|sand",
    "mold_and_dense_soil_g": "[mass] mold dense soil|sand",
    "tapping_distance_cm": "radius|length between manometers|piezometers, manometer|piezometer spacing|radius",
    "retained_pct": "percent [mass] retained [sieve], percent retained [individual|partial|partiel|parcial]",
    "cumulative_retained_pct": "percent retained cumulative",
    "start_date": "stir date",
    "start_time": "stir time",
    "start_am_pm": "stir am pm",
    "end_date": "reading date, ?sampling date",
    "end_time": "reading|sampling|clock time, ?time, ?date time, ?datetime|timestamp",
    "end_am_pm": "reading|sampling am pm, ?am pm",
}

# Headings that number the rows of one test, or else its repeats.
COUNTERS = {
    "trial": "trial [no], reading no, no, n, s no, sr|sl|serial no, row [no], record no, item, ردیف, تسلسل, م",
    "replicate": "replicate [no]",
}

# Headings of what a form works out from its readings. soilcore works these out again.
WORKED = (
    "mass water|moisture, average [water|moisture|w] [content], corrected [hydrometer] reading, effective depth, "
    "[percent] [relative] compaction, zero air voids [density], log blows|n, void ratio, li, liquid index, "
    "mass sand location|used, volume location, passing fail, p f, percent pr"
)
