// Written by `npm run vendors:update`; do not edit.
// Source: @aws-sdk/client-sso@3.1190.0, @aws-sdk/client-sso-oidc@3.1178.0
export default { routes: `
/assignment/
 /accounts
 /roles
/client/
 /register
/device_authorization
/federation/
 /credentials
/logout
/token
` };
