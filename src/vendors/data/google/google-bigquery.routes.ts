// Written by `npm run vendors:update`; do not edit.
// Source: googleapis@178.0.0
export default { routes: `
/bigquery/
 /v2/
  /projects
   /{}/
    /datasets
     /{}
      /models
       /{}
      /routines
       /{}
       /{}:getIamPolicy
       /{}:setIamPolicy
       /{}:testIamPermissions
      /tables
       /{}
        /data
        /insertAll
        /rowAccessPolicies
         /{}
         /{}:getIamPolicy
         /{}:testIamPermissions
        /rowAccessPolicies:batchDelete
       /{}:getIamPolicy
       /{}:setIamPolicy
       /{}:testIamPermissions
     /{}:undelete
    /jobs
     /{}
      /cancel
      /delete
    /queries
     /{}
    /serviceAccount
/upload/
 /bigquery/
  /v2/
   /projects/
    /{}/
     /jobs
` };
