import pytest

from pipelines.readers.sheets.headings import meanings_of, nearest_name
from pipelines.readers.sheets.sizes import size_of
from pipelines.readers.sheets.working import COLUMNS
from schemas.sieves import aperture_mm
from schemas.spellings import WORDINGS

UNDERSTOOD = {
    "sample": "Sample No.; SAMPLE ID; sampleName; Sample #; Sample Ref; N° échantillon; Muestra Nº; "
    "رقم العينة; شماره نمونه; Sample / Échantillon; Réf. échantillon; Lab No",
    "location": "Borehole; BH No; Boring No.; Hole ID; Sondage; Calicata; رقم الجسة; شماره گمانه; Test Pit",
    "depth_m": "Depth; Depth (m); depth_ft; Depth, m; Profondeur [m]; Prof. (m); العمق (م); عمق (متر); Depth from (m)",
    "tested_on": "Date; Test Date; Date tested; Date d'essai; Fecha de ensayo; تاريخ الاختبار; تاریخ آزمایش; "
    "Date (dd/mm/yyyy)",
    "water_content_pct": "Water content (%); Moisture Content, w (%); w%; w (%); MC %; % Moisture; Teneur en eau (%); "
    "Contenido de humedad; Humedad (%); % de humedad; المحتوى المائي; محتوى الرطوبة %; نسبة الرطوبة; درصد رطوبت; "
    "Water Content Pct; Natural moisture content",
    "wet_and_tare_g": "Wet + tare (g); Mass of wet soil + can; Wt. of container + wet soil (gm); tin_w_wet_sample; "
    "Mass of can + wet soil, W2 (g); Poids humide + tare; Peso del suelo húmedo + recipiente (g); Wet And Tare G; "
    "وزن العلبة + التربة الرطبة (غم); وزن ظرف و خاک مرطوب; Wet+Tare; Tare + Wet Soil (M2); wet-and-tare-g; "
    "Masse totale humide (g); Can & wet soil [g]",
    "dry_and_tare_g": "Dry + tare (g); Oven-dry soil + tin; Masse sèche + tare; Tara + suelo seco; وزن ظرف + خاک خشک",
    "tare_g": "Tare; Tare wt; Mass of empty can (g); Container (g); Tara (g); Masse de la tare; "
    "وزن العلبة فارغة; وزن ظرف",
    "tin": "Can No.; Tare No; Container ID; N° tare; Recipiente N°; رقم العلبة; شماره ظرف",
    "blows": "No. of blows; Number of blows, N; Blow count; Nombre de coups; N° de golpes; عدد الضربات; تعداد ضربات",
    "liquid_limit_pct": "LL; Liquid Limit (LL); wL (%); Limite de liquidité; Límite líquido; "
    "حد السيولة; حد روانی; L.L.",
    "plastic_limit_pct": "PL; Limite de plasticité; Límite plástico; LP; حد اللدونة; حد خمیری",
    "plasticity_index_pct": "PI; Ip; Indice de plasticité; Índice de plasticidad; دليل اللدونة; شاخص خمیری",
    "sieve_mm": "Sieve size (mm); Opening, mm; Tamis (mm); Abertura (mm); فتحة المنخل (مم); اندازه الک",
    "retained_g": "Mass retained (g); Wt. Retained; Refus (g); Peso retenido (g); الوزن المتبقي; وزن مانده روی الک",
    "cumulative_retained_g": "Cum. mass retained (g); Refus cumulés (g); Peso retenido acumulado",
    "passing_pct": "% Passing; Percent finer; Passant (%); % que pasa; Tamisat cumulé (%); نسبة المار; درصد عبوری",
    "dry_density_g_cm3": "Dry density (Mg/m3); Dry unit weight (pcf); Densité sèche; Masse volumique sèche (t/m³); "
    "Densidad seca (g/cm3); الكثافة الجافة; Dry Density G Cm3",
    "mold_and_soil_g": "Mould + soil (g); Wt of mold + wet soil (lb); Moule + sol (g); Peso molde + suelo húmedo",
    "mold_volume_cm3": "Mould volume (ft3); Volume of mold (cc); Volumen del molde; حجم القالب",
    "soil_g": "soil_lb; Soil (kg); Mass of soil in mould (g); Weight of compacted soil",
    "temperature_c": "Temp (°C); Temp. °F; Water temperature; Température; درجة الحرارة; دما",
    "specific_gravity": "Gs; Specific gravity, Gs; Particle density (Mg/m3); Gravedad específica; الوزن النوعي",
    "elapsed_min": "Elapsed time (min); Time, min; Temps (min); Tiempo (min); الزمن (دقيقة); Time in minutes",
    "k_m_s": "k (cm/s); Permeability (m/s); Hydraulic conductivity, k (m/s)",
}


@pytest.mark.parametrize("name", UNDERSTOOD)
def test_usual_wordings_are_understood(name):
    missed = [text for text in UNDERSTOOD[name].split("; ") if name not in {m.name for m in meanings_of(text)}]
    assert missed == []


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Wet - tare (g)", "wet_and_tare_g"),
        ("Mass of wet soil", "wet_and_tare_g"),
        ("Optimum water content", "water_content_pct"),
        ("Water content after soaking", "water_content_pct"),
        ("Mass of water (g)", "water_content_pct"),
        ("% retained", "retained_g"),
        ("Depth (fathoms)", "depth_m"),
        ("Depth to (m)", "depth_m"),
        ("Tare (mm)", "tare_g"),
        ("Corrected reading", "reading"),
        ("Soil", "soil_g"),
        ("Mould + soil", "soil_g"),
        ("Mould", "mold_g"),
        ("Wet density (% of max)", "wet_density_g_cm3"),
        ("W2", "water_content_pct"),
        ("Sample type", "sample"),
    ],
)
def test_a_near_miss_is_not_taken_for_the_column(heading, name):
    assert name not in {meaning.name for meaning in meanings_of(heading)}


@pytest.mark.parametrize(
    ("heading", "symbol"),
    [
        *(("Depth (ft)", "ft"), ("depth_ft", "ft"), ("Depth in ft", "ft"), ("Diameter in", "in"), ("Tare / kg", "kg")),
        *(("Dry density Mg/m3", "g/cm³"), ("dry_unit_weight_kn_m3", "kN/m³"), ("Temp °F", "°F"), ("microns", "µm")),
        *(("Mould volume (m3)", "m³"), ("Size （μm）", "µm"), ("Length M", "m"), ("Flow L S", "l/s")),
    ],
)
def test_the_unit_in_a_heading_is_kept(heading, symbol):
    assert {meaning.unit.symbol for meaning in meanings_of(heading)} == {symbol}


def test_wordings_belong_to_declared_columns():
    assert set(WORDINGS) <= set(COLUMNS)


def test_the_nearest_name_mends_a_slip():
    assert [nearest_name(text) for text in ("watr_content", "Blwos", "Liquid limt")] == [
        "water_content_pct",
        "blows",
        "liquid_limit_pct",
    ]


@pytest.mark.parametrize(
    ("name", "mm"),
    [
        *(
            ("#200", 0.075),
            ("No. 4", 4.75),
            ("Nº 10", 2),
            ("no40", 0.425),
            ("3/8 in", 9.5),
            ('3/4"', 19),
            ("1½″", 37.5),
        ),
        *(
            ("1-1/2 in", 37.5),
            ("425 µm", 0.425),
            ("4,75 mm", 4.75),
            ("PAN", 0),
            ("Fondo", 0),
            ("No. 4 (4.75 mm)", 4.75),
        ),
        *(("4", None), ("#7000", None), ("No. 4 (2 mm)", None), ("1/0", None), ("Total", None)),
    ],
)
def test_sieves_by_name(name, mm):
    assert aperture_mm(name) == mm


@pytest.mark.parametrize(
    ("heading", "mm", "holds"),
    [
        ("% passing #200", 0.075, "passing_pct"),
        ("P200", 0.075, "passing_pct"),
        ("-200 (%)", 0.075, "passing_pct"),
        ("Passant à 80 µm (%)", 0.08, "passing_pct"),
        ("Retained on No. 4 (g)", 4.75, "retained_g"),
        ("% retained 2 mm", 2, "retained_pct"),
        ("passing_no_40", 0.425, "passing_pct"),
    ],
)
def test_headings_that_are_sizes(heading, mm, holds):
    size = size_of(heading)
    assert (size.mm, size.holds) == (mm, holds)
