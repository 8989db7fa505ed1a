// Written by `npm run vendors:update`; do not edit.
// Source: googleapis@178.0.0
export default { routes: `
/calendar/
 /v3/
  /calendars
   /{}
    /acl
     /watch
     /{}
    /clear
    /events
     /import
     /quickAdd
     /watch
     /{}
      /instances
      /move
    /transferOwnership
  /channels/
   /stop
  /colors
  /freeBusy
  /users/
   /me/
    /calendarList
     /watch
     /{}
    /settings
     /watch
     /{}
` };
