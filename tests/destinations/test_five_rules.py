"""The five rules, on random tables of hospitals."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shared_models.destinations.options import Load, Situation
from shared_models.destinations.ranking import rank
from shared_models.hospitals.loads import HospitalLoad, Room
from shared_models.hospitals.status import Status
from shared_models.incident.location import Position
from shared_models.plans.lengths import LengthUnit
from shared_models.plans.plan import NO_PLAN, Hospital, Weight
from shared_models.triage.categories import TRANSPORTED, Category, Counts

SCENE = Position(0, 0)
KM_A_DEGREE = 111.195

many = settings(max_examples=300)


def hospital(name, km, stated, burden=0, status=Status.OPEN, **traits):
    room = Room(stated, burden)
    counts = Counts.by_category(dict.fromkeys(TRANSPORTED, burden))
    place = Hospital(name=name, latitude=km / KM_A_DEGREE, longitude=0, **traits)
    return HospitalLoad(place, counts, counts, dict.fromkeys(TRANSPORTED, room), status)


@st.composite
def tables(draw, km_max=150):
    distances = draw(
        st.lists(
            st.integers(1, km_max).filter(lambda km: km != 60), min_size=1, max_size=8, unique=True
        )
    )
    return [
        hospital(
            f"{km} km",
            km,
            stated=draw(st.sampled_from([None, "-", 0, 1, 2, 3, 6])),
            burden=draw(st.integers(0, 3)),
            status=draw(st.sampled_from([Status.OPEN] * 4 + list(Status))),
            trauma_level=draw(st.sampled_from([None, None, 1, 2, 3, 4])),
            pediatric_trauma=draw(st.sampled_from(["no", "no", "yes", "only"])),
            helipad=draw(st.booleans()),
            helipad_weight=draw(st.none() | st.sampled_from(Weight)),
        )
        for km in distances
    ]


maybe = st.none() | st.booleans()
loads = st.builds(
    Load,
    counts=st.builds(Counts, **dict.fromkeys(TRANSPORTED, st.integers(0, 2))).filter(
        lambda counts: counts.total
    ),
    air=st.booleans(),
    weight=st.none() | st.sampled_from(Weight),
    child=maybe,
    trauma=maybe,
)
situations = st.builds(
    Situation,
    origin=st.just(SCENE),
    ground_units_gone=st.integers(0, 9),
    has_units_to_spare=st.booleans(),
    diversion_cancelled=st.booleans(),
)


def km(state):
    return int(state.name.split()[0])


def allowed(state, load):
    place, weights = state.hospital, list(Weight)
    too_heavy = (
        load.weight
        and place.helipad_weight
        and weights.index(load.weight) > weights.index(place.helipad_weight)
    )
    return not (
        state.status is Status.CLOSED
        or (load.air and (not place.helipad or too_heavy))
        or (place.pediatric_trauma == "only" and load.child is not True)
    )


def suitable(table, load, situation):
    return [
        candidate
        for candidate in table
        if allowed(candidate, load)
        and (candidate.status is Status.OPEN or situation.diversion_cancelled)
        and (load.air or km(candidate) <= 60)
    ]


def has_room(state, load):
    urgent = next(category for category in TRANSPORTED if load.counts[category])
    remaining = state.room[urgent].remaining
    return None if remaining is None else remaining >= load.counts[urgent]


def first(table, load, situation):
    advised = rank(table, load, situation).first
    return advised and advised.hospital


@many
@given(tables(), loads, situations)
def test_rule_1_nothing_forbidden_is_advised_and_diversion_only_ranks_last(table, load, situation):
    advice = rank(table, load, situation)
    ranked = [option.hospital for option in advice.options]
    assert sorted(map(km, ranked)) == sorted(map(km, table))
    standing = [
        (
            not allowed(hospital_load, load),
            allowed(hospital_load, load)
            and hospital_load.status is Status.DIVERSION
            and not situation.diversion_cancelled,
        )
        for hospital_load in ranked
    ]
    assert standing == sorted(standing)
    assert (advice.first is None) == (not any(allowed(candidate, load) for candidate in table))
    assert all(option.warnings for option in advice.options if not allowed(option.hospital, load))


@many
@given(tables(), loads, situations)
def test_rule_2_room_comes_before_unknown_room_and_that_before_none(table, load, situation):
    fit = suitable(table, load, situation)
    options = [option for option in rank(table, load, situation).options if option.hospital in fit]
    order = [{True: 0, None: 1, False: 2}[has_room(option.hospital, load)] for option in options]
    assert order == sorted(order)
    if any(has_room(candidate, load) for candidate in fit):
        assert first(table, load, situation) == options[0].hospital
    for option in options:
        left = option.hospital.room[Category.MINOR].remaining
        is_short = load.counts.minor and left is not None and left < load.counts.minor
        assert bool(is_short) == any("over for Minor" in warning for warning in option.warnings)


@many
@given(tables(), loads, situations)
def test_rule_3_immediate_trauma_goes_to_a_trauma_center_while_one_has_room(table, load, situation):
    load = replace(load, counts=replace(load.counts, immediate=1), trauma=load.trauma or None)
    centers = [
        candidate
        for candidate in suitable(table, load, situation)
        if candidate.hospital.trauma_level in (1, 2, 3)
    ]
    with_room = [center for center in centers if has_room(center, load)]
    for_children = [
        candidate
        for candidate in with_room
        if load.child and candidate.hospital.pediatric_trauma != "no"
    ]
    advice = rank(table, load, situation)
    if with_room:
        assert advice.first.hospital in (for_children or with_room)
        assert advice.to_poll == ()
    else:
        assert set(advice.to_poll) == {center.name for center in centers}


@many
@given(tables(), loads, situations)
def test_rule_4_closest_first_then_most_distant_but_an_immediate_not_far_past_the_nearest(
    table, load, situation
):
    load = replace(load, trauma=False)
    with_room = [
        candidate for candidate in suitable(table, load, situation) if has_room(candidate, load)
    ]
    goes_far = load.air or (situation.ground_units_gone >= 5 and situation.has_units_to_spare)
    nearest = min(map(km, with_room), default=0)
    detours = [
        state
        for state in with_room
        if load.counts.immediate and not load.air and km(state) > nearest + 15
    ]
    others = [state for state in with_room if state not in detours]
    expected = sorted(others, key=km, reverse=goes_far) + sorted(detours, key=km)
    assert [option.hospital for option in rank(table, load, situation).options][
        : len(expected)
    ] == expected


@many
@given(st.lists(st.integers(1, 12), min_size=2, max_size=6), st.integers(1, 60), situations)
def test_rule_5_an_overload_is_spread_in_proportion_to_stated_capacity(
    capacities, extra, situation
):
    burdens = list(capacities)
    for _ in range(extra):
        table = [
            hospital(f"{at + 1} km", at + 1, *pair)
            for at, pair in enumerate(zip(capacities, burdens, strict=True))
        ]
        advised = rank(table, Load(counts=Counts(delayed=1)), situation).first
        assert "Nobody has room: this spreads the overload" in advised.warnings
        burdens[km(advised.hospital) - 1] += 1
    shares = list(zip(burdens, capacities, strict=True))
    # No patient could be moved to make the shares more even.
    assert max(n / stated for n, stated in shares) <= min((n + 1) / stated for n, stated in shares)


def test_a_hospital_with_room_beyond_the_longest_ground_trip_comes_before_an_overload():
    table = [hospital("5 km", 5, 1, 1), hospital("90 km", 90, 1)]
    advised = rank(table, Load(counts=Counts(delayed=1)), Situation(origin=SCENE)).first
    assert (advised.name, advised.warnings) == ("90 km", ("Beyond the longest ground trip",))


def test_distance_is_travel_minutes_then_the_straight_line_then_plan_order():
    load = Load(counts=Counts(delayed=1))
    table = [hospital("B", 20, 2), hospital("A", 5, 2, travel_minutes=40), hospital("C", 10, 2)]
    untimed = [table[0], hospital("A", 5, 2), table[2]]
    orders = [
        "".join(option.name for option in rank(*arguments).options)
        for arguments in (
            (table, load, Situation(origin=SCENE)),
            (untimed, load, Situation(origin=SCENE)),
            (untimed, load, Situation()),
        )
    ]
    assert orders == ["CBA", "ACB", "BAC"]


LATER = Situation(origin=SCENE, ground_units_gone=5)


def test_the_plan_sets_an_immediates_detour_the_hand_over_and_the_unit_of_length():
    table = [hospital(f"{far} km", far, 2, trauma_level=2) for far in (1, 16, 40)]
    load = Load(counts=Counts(immediate=1))
    near, _, far = rank(table, load, LATER).options
    assert (near.name, near.way) == ("16 km", "about 19 min (16 km), back in 53 min")
    assert near.reasons[-1] == "no further, for an Immediate"
    assert far.warnings == ("39 min past the nearest",)
    plan = replace(
        NO_PLAN, immediate_detour_minutes=40, handover_minutes=30, length_unit=LengthUnit.MILES
    )
    advised = rank(table, load, replace(LATER, plan=plan)).first
    assert (advised.name, advised.way) == ("40 km", "about 43 min (25 mi), back in 1 h 56 min")


@pytest.mark.parametrize(
    ("counts", "far", "stated", "advised"),
    [
        (Counts(delayed=1), 40, 1, "Burns"),
        (Counts(immediate=1), 15, 1, "Burns"),
        (Counts(immediate=1), 40, 1, "Near"),
        (Counts(delayed=1), 40, 0, "Near"),
        (Counts(delayed=1), 90, 1, "Near"),
    ],
)
def test_a_burn_center_is_preferred_and_never_required(counts, far, stated, advised):
    table = [hospital("Near", 2, 1), hospital("Burns", far, stated, burn_center=True)]
    load = Load(counts=counts, trauma=False, burns=True)
    option = rank(table, load, Situation(origin=SCENE)).first
    assert option.name == advised
    assert option.warnings == (("Not a burn center: expect a transfer",) * (advised == "Near"))


def test_a_child_who_cannot_reach_a_pediatric_center_is_warned_of():
    load = Load(counts=Counts(immediate=1), child=True)
    advised = rank([hospital("Adults", 2, 1, trauma_level=2)], load, LATER).first
    assert advised.warnings == ("Not a pediatric trauma center",)


@pytest.mark.parametrize(("ahead", "advised"), [(1, "Near"), (3, "Near"), (4, "Far")])
def test_with_units_short_a_turn_at_unknown_room_must_be_worth_the_drive(ahead, advised):
    table = [hospital("Near", 2, None, ahead), hospital("Far", 20, None)]
    load = Load(counts=Counts(delayed=1))
    assert rank(table, load, replace(LATER, has_units_to_spare=False)).first.name == advised
    assert rank(table, load, LATER).first.name == "Far"
