/**
 * Sets three records side by side, each keyed by identifier: what the originators were told (`posts`),
 * what the hub serves (`stored`), and what the target was sent (`requests`). Every list should be empty.
 */
export function audit({ posts, stored, requests }) {
  const found = {
    lost: [],
    altered: [],
    undelivered: [],
    "routed twice": [],
    "delivered but not stored": [],
  };
  for (const [identifier, { digest, accepted, repeated }] of posts) {
    const copies = stored.get(identifier) ?? [];
    const sent = requests.get(identifier) ?? [];
    // "Duplicate" is a promise too: it tells the originator to stop sending.
    const acknowledged = accepted + repeated > 0;

    if (acknowledged && copies.length === 0) found.lost.push(identifier);
    if ([...copies, ...sent].some((copy) => copy.digest !== digest)) found.altered.push(identifier);
    if ((acknowledged || copies.length > 0) && !sent.some(({ taken }) => taken)) {
      found.undelivered.push(identifier);
    }
    // A request may be repeated when its answer was lost, but under the same key, by which the target knows it.
    const keys = new Set(sent.map(({ key }) => key));
    if (accepted > 1 || copies.length > 1 || keys.size > 1) found["routed twice"].push(identifier);
    if (sent.length > 0 && copies.length === 0) found["delivered but not stored"].push(identifier);
  }
  return found;
}
