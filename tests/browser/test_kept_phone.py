import json

from tests.support.browser import PHONE
from tests.support.kept import copy_of_data, each_kept_phone, kept_json
from tests.support.scenarios import command
from tests.support.servers import Server

FILL_STORAGE = """tables => new Promise((resolve) => {
  const request = indexedDB.open("firstwave", 1);
  request.onupgradeneeded = () => {
    for (const [name, entries] of Object.entries(tables)) {
      const store = request.result.createObjectStore(name);
      for (const [key, text] of Object.entries(entries)) store.put(text, key);
    }
  };
  request.onsuccess = () => resolve(request.result.close());
})"""


@each_kept_phone
def test_a_kept_phone_opens_and_sends_what_it_had_not(device, kept, tmp_path):
    data = copy_of_data(kept, tmp_path)
    with Server("serve", "--data", data, "--name", "Upgraded") as server:
        browser = device(PHONE)
        page = browser.context.new_page()
        page.goto(f"{server.url}/health")
        page.evaluate(FILL_STORAGE, kept_json(kept, "phone"))
        phone = browser.open(server.url)
        phone.sees("All sent to Upgraded")
        phone.tap("P2")
        phone.sees("Bo Sample")
    before = kept_json(kept, "worksheet")["tracked"]
    after = json.loads(command("worksheet", "--data", data, "--json").stdout)["tracked"]
    assert after == before | {"immediate": before["immediate"] + 1, "not_breathing": 0}
