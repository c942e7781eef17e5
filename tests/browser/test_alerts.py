"""The page's and the worker's part in Web Push. Subscribing is faked, and DevTools delivers."""

import json
from contextlib import closing

from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind
from sync_server.storage.store import open_store
from tests.support.api import enrolment_link
from tests.support.browser import PHONE
from tests.support.scene import MEMORIAL
from tests.support.servers import Server, eventually

_FAKE_SUBSCRIBING = """{
  const { endpoint, ...keys } = SUBSCRIPTION;
  let held = null;
  PushManager.prototype.getSubscription = async () => held;
  PushManager.prototype.subscribe = async ({ applicationServerKey, userVisibleOnly }) => {
    // As on Apple's browsers.
    if (window.event?.type !== "click" || !userVisibleOnly) throw new Error("Not allowed");
    const raw = atob(applicationServerKey.replaceAll("-", "+").replaceAll("_", "/"));
    const { buffer } = Uint8Array.from(raw, (letter) => letter.charCodeAt(0));
    const [toJSON, unsubscribe] = [() => ({ endpoint, keys }), async () => (held = null)];
    return (held = { options: { applicationServerKey: buffer }, toJSON, unsubscribe });
  };
}"""
_SHOWN = "async () => (await registration.getNotifications()).map((shown) => shown.title).sort()"
_COUNT_SHOWN = """() => {
  const show = registration.showNotification.bind(registration);
  self.shown = 0;
  registration.showNotification = (...given) => show(...given).then(() => self.shown++);
}"""
_DISPATCH = """async (kind, fields) => {
  let work;
  dispatchEvent(Object.assign(new Event(kind), fields, { waitUntil: (given) => (work = given) }));
  await work;
}"""
_TAP = f"""async () => {{
  const done = [];
  WindowClient.prototype.focus = async () => done.push("focused");
  clients.openWindow = async (url) => done.push(url);
  const [first, second] = await registration.getNotifications();
  await ({_DISPATCH})("notificationclick", {{ notification: first }});
  clients.matchAll = async () => [];
  await ({_DISPATCH})("notificationclick", {{ notification: second }});
  return done;
}}"""
_CHANGE = f"""({{ endpoint, ...keys }}) => ({_DISPATCH})(
  "pushsubscriptionchange", {{ newSubscription: {{ toJSON: () => ({{ endpoint, keys }}) }} }}
)"""


def test_a_hospital_subscribes_within_a_tap_and_is_shown_every_push(device, push_service, tmp_path):
    with Server("serve", "--data", tmp_path, "--push-origin", push_service.origin) as server:
        server.data, inbox, browser = tmp_path, push_service.subscribe(), device(PHONE)
        browser.context.grant_permissions(["notifications"])
        fake = _FAKE_SUBSCRIBING.replace("SUBSCRIPTION", json.dumps(inbox.subscription))
        browser.context.add_init_script(fake)
        link = enrolment_link(server, "hospital", MEMORIAL)
        tab = browser.open(Link(enrolment=link.enrolment).url(server.url))
        tab.kept_for_offline()
        tab.tap("Alerts on this device", "Turn alerts on")
        tab.page.get_by_role("button", name="Allow alerts").click()
        tab.sees("The test was sent.")
        assert tab.page.locator("#alerts").count() == 0

        (worker,), registrations = browser.context.service_workers, []
        devtools = browser.context.new_cdp_session(tab.page)
        devtools.on(
            "ServiceWorker.workerRegistrationUpdated",
            lambda news: registrations.extend(news["registrations"]),
        )
        devtools.send("ServiceWorker.enable")
        eventually(lambda: tab.page.evaluate("1") and registrations)
        to = {"origin": server.url, "registrationId": registrations[0]["registrationId"]}
        worker.evaluate(_COUNT_SHOWN)
        for data in (inbox.pushes[0]["text"], "not JSON"):
            devtools.send("ServiceWorker.deliverPushMessage", {**to, "data": data})
        # Listing notifications while one is being shown can make Chromium forget it.
        eventually(lambda: worker.evaluate("self.shown") == 2)
        eventually(lambda: worker.evaluate(_SHOWN) == ["Firstwave", "Firstwave test"])
        assert worker.evaluate(_TAP) == ["focused", f"{server.url}/"]

        tab.page.close()
        changed = push_service.subscribe()
        worker.evaluate(_CHANGE, changed.subscription)
        with closing(open_store(tmp_path)) as store:
            (kept,) = store.alerts.enrolled_as(CredentialKind.HOSPITAL)
        assert kept.endpoint == changed.endpoint
