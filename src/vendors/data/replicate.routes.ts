// Written by `npm run vendors:update`; do not edit.
// Source: replicate@1.4.0
export default { routes: `
/v1/
 /account
 /collections
  /{}
 /deployments
  /{}/
   /{}
    /predictions
 /files
  /{}
   /download
 /hardware
 /models
  /{}/
   /predictions
   /{}
    /examples
    /predictions
    /readme
    /versions
     /{}
      /trainings
 /predictions
  /{}
   /cancel
 /search
 /trainings
  /{}
   /cancel
 /webhooks/
  /default/
   /secret
` };
