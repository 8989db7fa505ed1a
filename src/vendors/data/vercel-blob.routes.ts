// Written by `npm run vendors:update`; do not edit.
// Source: @vercel/blob@2.9.0
export default { routes: `
/api/
 /blob
  /delete
  /mpu
  /put-from-url
  /put-optimized
  /rename
  /set-ttl
  /signed-token
` };
