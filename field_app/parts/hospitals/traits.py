"""What a hospital is equipped for, in a few words."""

from shared_models.plans.plan import Hospital


def traits(hospital: Hospital) -> list[str]:
    pediatric = {"yes": "pediatric", "only": "children only"}.get(hospital.pediatric_trauma)
    burns = "burn center" if hospital.burn_center else ""
    found = (hospital.trauma_label, pediatric, burns, "" if hospital.helipad else "no helipad")
    return [trait for trait in found if trait]
