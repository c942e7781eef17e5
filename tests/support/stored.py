"""What a server's database holds."""

from shared_models.log.event import read_event


def every_event(store):
    return [read_event(text) for _, text in store.logs.texts_after(0)]
