// Shows the server's alerts. The block keeps its names from the worker's other files.
import { callApi, reading, transact } from "./storage.js";

{
  // Safari takes back its permission if a push shows nothing, so one that cannot be read shows too.
  const wordsOf = (data) => {
    try {
      const words = data.json();
      if (words.title) return words;
    } catch {}
    return { title: "Firstwave", body: "Open Firstwave to see what is new.", stays: true };
  };

  const show = ({ title, body, tag, stays }) =>
    registration.showNotification(title, {
      body,
      tag: tag || "firstwave",
      // A later one takes the place of the last with its tag, and must sound all the same.
      renotify: true,
      requireInteraction: stays,
      vibrate: [400, 150, 400, 150, 400],
      icon: "icon-192.png",
    });

  const bringForward = async () => {
    const tabs = await clients.matchAll({ type: "window", includeUncontrolled: true });
    const isApp = ({ url }) => [registration.scope, `${registration.scope}index.html`].includes(url.split(/[?#]/)[0]);
    const focused = await tabs.find(isApp)?.focus().catch(() => null);
    if (!focused) await clients.openWindow(registration.scope);
  };

  // A hospital's app may lie closed for months. If this fails, the app does the same when it opens.
  const reportChange = async ({ oldSubscription, newSubscription }) => {
    let profile;
    await transact(({ settings }) => reading(settings.get("profile"), (text) => (profile = JSON.parse(text ?? "{}"))), "readonly");
    if (!profile.wants_alerts) return;
    const { pushManager } = registration;
    const held = newSubscription ?? (await pushManager.getSubscription()) ?? (await pushManager.subscribe(oldSubscription.options));
    const { endpoint, keys } = held.toJSON();
    await callApi("api/v1/alerts", profile.token, { ability: "on", subscription: { endpoint, ...keys } });
  };

  addEventListener("push", (event) => event.waitUntil(show(wordsOf(event.data))));
  addEventListener("pushsubscriptionchange", (event) => event.waitUntil(reportChange(event)));
  addEventListener("notificationclick", (event) => {
    event.notification.close();
    event.waitUntil(bringForward());
  });
}
