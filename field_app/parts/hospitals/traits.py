"""What a hospital is equipped for, in a few words."""

from shared_models.plans.plan import TRAUMA_NUMERALS, Hospital


def traits(hospital: Hospital) -> list[str]:
    level = hospital.trauma_level
    pediatric = {"yes": "pediatric", "only": "children only"}.get(hospital.pediatric_trauma)
    found = (level and f"Level {TRAUMA_NUMERALS.get(level, level)} trauma", pediatric)
    return [trait for trait in (*found, not hospital.helipad and "no helipad") if trait]
