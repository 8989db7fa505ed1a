await (await fetch(process.env.VENDOR_URL)).text();
// Its body is never read.
await fetch(process.env.VENDOR_URL);
process.exitCode = 3;
