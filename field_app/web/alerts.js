// What Python may ask of the page about Web Push.
export const alertRequests = (tell) => ({});
