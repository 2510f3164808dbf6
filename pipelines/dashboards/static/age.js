// Says how old the data is. Only the browser knows: a run that never starts writes nothing.
"use strict";

function timeSince(moment) {
  const minutes = Math.max(0, Math.floor((Date.now() - new Date(moment)) / 60_000));
  if (minutes < 1) return "a moment";
  if (minutes < 60) return counted(minutes, "minute");
  return minutes < 48 * 60 ? counted(Math.floor(minutes / 60), "hour") : counted(Math.floor(minutes / 1440), "day");
}

function showAge({ updated_at, stale_at }) {
  const stale = Date.now() > new Date(stale_at);
  const alert = (title, text) => Object.assign(element("p.alert", element("b", title), text), { role: "alert" });
  const onOverview = byId("age") !== null;
  document.body.classList.toggle("stale", stale);
  fill(
    "alerts",
    window.failedRun && !onOverview && alert("✕ The last run failed", prose(window.failedRun.error ?? "")),
    stale &&
      alert(
        `This data is ${timeSince(updated_at)} old`,
        `No run has published since ${localTime(updated_at)}. Reload the page, then check that the nightly job is running.`,
      ),
  );
  fill("updated", `Data as of ${localTime(updated_at)}.`);
  if (onOverview) fill("age", `, ${timeSince(updated_at)} ago`);
}

for (const time of document.querySelectorAll("time")) time.textContent = localTime(time.dateTime);

working(async () => {
  const [age] = (await load("nights.js"))("age");
  showAge(age);
  // A page left open on the lab's wall must go stale too.
  setInterval(() => showAge(age), 600_000);
});
