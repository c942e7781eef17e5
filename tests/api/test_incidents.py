from dataclasses import replace

from shared_models import codec
from shared_models.incident.activation import Stage, declare
from shared_models.plans.plan import Hospital
from tests.support.api import ask, refusal, scene_on
from tests.support.scene import MEMORIAL, PLAN, Responder
from tests.support.servers import Server

OWN = replace(
    PLAN, name="ours", title="Ours </script>", sample=False, hospitals=(Hospital(name="Valley"),)
)


def test_running_incidents_see_what_each_other_have_sent_and_drills_are_kept_apart(tmp_path):
    with (
        Server("serve", "--data", tmp_path) as server,
        scene_on(server) as scene,
        scene_on(server, "Fire") as fire,
    ):

        def others(device):
            return ask(server, f"/api/v1/incidents/{scene.log}/others", device.token).json()[
                "incidents"
            ]

        real = Responder(fire.client, "Tablet")
        real.token, real.author = fire.command.token, fire.command.author
        real.open("Real", PLAN, drill=False)
        for device in (fire.command, real):
            device.depart("Medic 9", MEMORIAL, immediate=2)
            device.sync()
        (seen,) = others(scene.command)
        assert (seen["listing"]["name"], seen["sent"]) == ("Fire", {MEMORIAL: {"immediate": 2}})
        assert ["listing" in other for other in others(scene.join("Tablet", "command"))] == [False]
        fire.command.do(declare(fire.command.fold, Stage.TERMINATED))
        fire.command.sync()
        assert others(scene.command) == []


def test_a_plan_that_the_agency_sets_outlasts_a_restart_and_leaves_open_incidents_alone(tmp_path):
    with Server("serve", "--data", tmp_path) as server, scene_on(server) as scene:
        token, own = scene.command.token, codec.encode(OWN)
        stranger = scene.join("Tablet", "command").token
        assert refusal(ask(server, "/api/v1/plan", stranger, own)) == (403, "not_admitted")
        for wrong in ({"time_zone": "Mars"}, {"hospitals": [{"name": "A"}, {"name": "a"}]}):
            assert refusal(ask(server, "/api/v1/plan", token, own | wrong)) == (400, "bad_input")
        assert ask(server, "/api/v1/plan", token, own).json() == own
        assert MEMORIAL in scene.sheet["hospitals"]
        assert ask(server, "/site.json").json()["plan"] == own
    for options, name in (((), "ours"), (("--plan", "napa"), "napa"), (("--plan", "ours"), "ours")):
        with Server("serve", "--data", tmp_path, *options) as server:
            assert ask(server, "/api/v1/incidents", token).json()["plan"]["name"] == name
