import { describe, expect, test } from "vitest";
import { expectAccessible, openConsole, PHONE } from "../support/console.ts";
import { startHub } from "../support/hub.ts";
import { missing } from "../support/programs.ts";

describe("serving the console", () => {
  test("the page allows no inline script and no other host", async () => {
    const response = await (await startHub()).get("/");
    const policy = response.headers.get("content-security-policy");
    expect(policy).toContain("default-src 'none'; script-src 'self'; style-src 'self'");
    expect(policy).not.toMatch(/http|unsafe|\*/);
  });

  test("assets are compressed and cached for good", async () => {
    const hub = await startHub();
    const { headers } = await hub.get(/\/assets\/[^"]+\.js/.exec(await hub.text("/"))[0]);
    expect(headers.get("content-encoding")).toBe("gzip");
    expect(headers.get("cache-control")).toContain("immutable");
  });

  test.each([
    ["/alerts/7", "text/html", 200],
    ["/alerts/7", "*/*", 404],
    ["/api/v1/nothing", "text/html", 404],
    ["/assets/gone.js", "text/html", 404],
  ])("%s for a client that accepts %s is %i", async (path, accept, status) => {
    expect((await (await startHub()).get(path, { accept })).status).toBe(status);
  });

  test.each(["tiles.example/{z}/{x}/{y}", "https://{s}.example/{z}/{x}/{y}", "https://a.example/{z}/{x}"])(
    "%s is refused as a tile template",
    (tiles) => expect(startHub({ tiles })).rejects.toMatchObject({ code: "bad-tiles" }),
  );
});

describe.skipIf(missing("chromium"))("the shell", () => {
  test("sandbox and live differ in words, title and colour", async () => {
    const colours = new Set();
    for (const mode of ["sandbox", "live"]) {
      const page = await openConsole(await startHub({ mode }), "/nowhere", { viewport: PHONE });
      await page.getByRole("heading", { name: "Page not found" }).waitFor();
      await expectAccessible(page);
      expect(await page.locator(".mode").innerText()).toContain(mode.toUpperCase());
      expect(await page.title()).toContain(mode.toUpperCase());
      colours.add(await page.evaluate("getComputedStyle(document.querySelector('.bar')).backgroundColor"));
    }
    expect(colours.size).toBe(2);
  });
});
