import pytest

from shared_models.corrections.erasure import erase
from shared_models.details import slots
from shared_models.reunification.inquiries import confirm, inquire, inquiries, inquiry_of
from shared_models.reunification.likeness import ALIKE, CLOSELY_ALIKE
from shared_models.reunification.names import NameSearch
from shared_models.sync.messages import SearchRequest
from sync_server.sync.lexicon import lexicon
from tests.support.scene import in_step

INQUIRY = "1" * 32


def name_likeness(asked, known):
    return NameSearch(asked, lexicon()).match(known).likeness


@pytest.mark.parametrize(
    ("asked", "known"),
    [
        ("jose nunez", "José Núñez"),
        ("Huong Nguyen", "Nguyễn Thị Hương"),
        ("Katherine Smyth", "Catherine Smith"),
        ("Stephen O'Brien", "Steven OBrien"),
        ("Mohammed Ali", "Muhammad Ali"),
        ("Soren Lukasz", "Søren Łukasz"),
        ("Garcia", "Maria Garcia-Lopez"),
        ("Maria Garcia", "Maria"),
        ("Chris Dale", "Christopher Dale"),
        ("Mc Donald", "McDonald"),
        ("秀英", "王秀英"),
        ("Дмитрий", "ДМИТРИЙ Шостак"),
        ("Dmitri Shostak", "Дмитрий Шостак"),
        ("Julia Tchaikovskaya", "Юлия Чайковская"),
        ("Giorgos Papadopoulos", "Γιώργος Παπαδόπουλος"),
        ("Mohammed Hassan", "محمد حسن"),
        ("Abdul Rahman Yusuf", "عبدالرحمن يوسف"),
        ("David Cohen", "דוד כהן"),
        ("Rahul Sharma", "राहुल शर्मा"),
        ("Xiuying Wang", "王秀英"),
        ("Kim Min-jun", "김민준"),
        ("張偉", "张伟"),
        ("St. John", "Ada Stjohn"),
        ("Al-Mithal", "Omar Almithal"),
        ("van den Berg", "Piet Vandenberg"),
        ("Maryann Example", "Mary Ann Example"),
        ("Liz Sample", "Beth Sample"),
        ("Mrs J. Sample", "Joan Sample"),
        ("Van Nguyen", "Nguyen Van"),
    ],
)
def test_one_name_in_two_spellings(asked, known):
    assert name_likeness(asked, known) >= ALIKE


@pytest.mark.parametrize(
    ("asked", "known"),
    [
        ("John Smith", "Mary Jones"),
        ("Li", "Lisa Brown"),
        ("Ana Ruiz", "Tom Ruiz"),
        ("", "Ada"),
        ("王明", "李华"),
        ("王秀英", "王桂英"),
        ("Ana Garcia Lopez", "Tom Garcia Lopez"),
        ("Ana de la Cruz", "Ana de la Rosa"),
        ("De La Cruz", "Eva de la Rosa"),
        ("Al Smith", "Tom Smith"),
        ("Bob Example", "Robert Sample"),
        ("J", "John Smith"),
        ("Ivan Petrov", "محمد حسن"),
    ],
)
def test_two_names(asked, known):
    assert name_likeness(asked, known) < ALIKE


@pytest.mark.parametrize(
    ("asked", "known", "why", "is_close"),
    [
        ("ada example", "Ada Example", "the same name", True),
        ("Example, Ada", "Ada Example", "the same name", True),
        ("Example Ada", "Ada Example", "another order", True),
        ("Ada Example", "Ada May Example", "a middle name more", True),
        ("Ana De La Muestra", "Ana Delamuestra", "written as one word", True),
        ("Ivan Primerov", "Иван Примеров", "another script", True),
        ("Ana Ruiz", "Ana Ruiz Soto", "a name more", False),
        ("Ada May Example", "Ada Joy Example", "another middle name", False),
        ("Example Bob", "Robert Example", "a nickname, another order", False),
        ("Ada", "Ada Example", "only one name to go by", False),
        ("Ada", "Ada", "only one name to go by", False),
    ],
)
def test_a_suggestion_says_why_and_one_name_alone_is_never_close(asked, known, why, is_close):
    match = NameSearch(asked, lexicon()).match(known)
    assert (match.why, match.likeness >= ALIKE) == (why, True)
    assert (match.likeness >= CLOSELY_ALIKE) is is_close


@pytest.fixture
def desk(scene, crew):
    for tag, category, name in (("A1", "minor", "José Núñez"), ("X1", "deceased", "Josie Nunes")):
        crew.triage(tag, category)
        crew.note(tag, slots.NAME, name=name)
    crew.note("A2", slots.DESCRIPTION, text="Female, red jacket, swallow tattoo on the wrist")
    crew.note("A3", slots.NAME, name="Someone Else")
    crew.sync()
    return scene.join("Red tent", "reunification")


def found(scene, desk, **asked):
    answer = scene.client.ask(
        lambda hub: hub.search(desk.author.writer, scene.log, SearchRequest(**asked))
    )
    labels = {desk.patient(tag).id: tag for tag in ("A1", "A2", "A3", "X1")}
    return [labels[suggestion.record] for suggestion in answer.suggestions]


def test_a_search_covers_the_living_and_the_dead_and_records_what_it_shows(scene, desk):
    assert desk.working_copy.details == {}
    assert found(scene, desk, name="jose nunez") == ["A1", "X1"]
    assert found(scene, desk, description="a woman with a tatoo, in a red coat") == ["A2"]
    assert found(scene, desk, description="male") == found(scene, desk) == []
    reads = scene.store.database.rows(
        "SELECT count(*) FROM detail_reads WHERE device = ?", [desk.author.writer]
    )
    assert reads.fetchone() == (3,)


def test_an_inquiry_reaches_only_other_desks_and_is_matched_only_by_a_person(scene, desk):
    other, chief = scene.join("Hotline", "reunification"), scene.command
    detail = desk.detail_of(
        desk.do(inquire(desk.fold, desk.author, INQUIRY, {"name": "Jose Nunez"}))
    )
    in_step(desk, other, chief)
    assert (detail.id in other.working_copy.details, detail.id in chief.working_copy.details) == (
        True,
        False,
    )
    assert not any("Nunez" in event.text for event in chief.fold.events.values())
    assert inquiries(desk.fold)[0].patients == ()
    for device, tag in ((desk, "A1"), (other, "X1")):
        device.do(confirm(device.fold, INQUIRY, device.patient(tag).id))
    in_step(desk, other)
    assert len(inquiries(desk.fold)[0].patients) == 2
    desk.do(confirm(desk.fold, INQUIRY, desk.patient("A1").id))
    in_step(desk, chief)
    chief.about("A1", lambda patient: erase(chief.fold, patient))
    in_step(chief, desk, other)
    assert desk.working_copy.details == other.working_copy.details == {}
    assert found(scene, desk, name="jose nunez") == ["X1"]


def test_an_inquiry_is_open_until_one_patient_is_confirmed(crew):
    crew.triage("A1", "minor")
    crew.do(inquire(crew.fold, crew.author, "1" * 32, {"name": "Ana"}))
    assert inquiry_of(crew.fold, "1" * 32).is_open
    crew.do(confirm(crew.fold, "1" * 32, crew.patient("A1").id))
    assert not inquiry_of(crew.fold, "1" * 32).is_open
