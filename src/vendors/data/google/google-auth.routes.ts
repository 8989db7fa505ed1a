// Written by `npm run vendors:update`; do not edit.
// Source: googleapis@178.0.0
export default { routes: `
/oauth2/
 /v2/
  /tokeninfo
  /userinfo
/userinfo/
 /v2/
  /me
/v1/
 /locations/
  /{}/
   /workforcePools/
    /{}/
     /allowedLocations
 /projects/
  /{}/
   /locations/
    /{}/
     /workloadIdentityPools/
      /{}/
       /allowedLocations
   /serviceAccounts/
    /{}/
     /allowedLocations
    /{}:generateAccessToken
    /{}:generateIdToken
    /{}:signBlob
    /{}:signJwt
` };
