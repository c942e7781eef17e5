"""Made-up hospitals, laid out as the national list of the United States is."""

LAKE = ["LAKE MEMORIAL", "VALLEY HOSPITAL (UPTON)", "VALLEY HOSPITAL (LOWTON)"]
"""Those of Lake County, California, that take emergencies."""

_HEADER = (
    "X,Y,ID,NAME,CITY,STATE,TELEPHONE,TYPE,STATUS,COUNTY,LATITUDE,LONGITUDE,BEDS,TRAUMA,HELIPAD"
)
_ACUTE, _BLANK = "GENERAL ACUTE CARE", "NOT AVAILABLE"
_NAMED = (
    ("LAKE MEMORIAL", "LAKETON", "CA", _ACUTE, "OPEN", "LAKE", 39.05, "LEVEL II"),
    ("VALLEY HOSPITAL", "UPTON", "CA", "CRITICAL ACCESS", "OPEN", "LAKE", 39.1, "TRF"),
    ("VALLEY HOSPITAL", "LOWTON", "CA", _ACUTE, "OPEN", "LAKE", 38.9, _BLANK),
    ("OLD LAKE", "LAKETON", "CA", _ACUTE, "CLOSED", "LAKE", 39.0, _BLANK),
    ("LAKE BEHAVIORAL", "LAKETON", "CA", "PSYCHIATRIC", "OPEN", "LAKE", 39.0, _BLANK),
    ("HILL GENERAL", "HILLTON", "CA", _ACUTE, "OPEN", "HILL", 39.5, "LEVEL III"),
    ("SHORE GENERAL", "SHORETON", "FL", _ACUTE, "OPEN", "LAKE", 28.8, _BLANK),
)


def national_list(others=400):
    far = (
        (
            f"HOSPITAL {at}",
            "TOWN",
            "OR",
            _ACUTE,
            "OPEN",
            f"PLAIN {at // 3}",
            42 + at % 40 / 10,
            _BLANK,
        )
        for at in range(others)
    )
    rows = (
        f"-13658901.2,4642154.7,{at:010},{name},{town},{state},{_BLANK},{kind},{status},{county},"
        f"{latitude},-122.7,-999,{trauma},Y"
        for at, (name, town, state, kind, status, county, latitude, trauma) in enumerate(
            (*_NAMED, *far)
        )
    )
    return "\n".join((_HEADER, *rows, ""))
