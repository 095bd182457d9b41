/** `count` alerts, made from the given ones by changing their identifiers, which breaks any signature. */
export function distinct(alerts, count) {
  return Array.from({ length: count }, (_, n) => {
    const xml = alerts[n % alerts.length].replace(/(?=<\/(\w+:)?identifier>)/, `-${n}`);
    // By way of bytes, to be one flat string, as a file that was just read is.
    return Buffer.from(xml).toString();
  });
}
