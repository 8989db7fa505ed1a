import { expandRoutes } from '../choices';
import { LINK } from '../route-text';
import type { Reader } from '../../../scripts/vendors/layouts';
import { readPaths, toRoute } from '../../../scripts/vendors/read-paths';

/** As the entry's `spellings` and `suffix` leave a path: no arguments, no `$count`, a type by its full name. */
const readRequestBuilders: Reader = (files) =>
  readPaths(files(/index\.js$/), /UriTemplate =/g).map((path) =>
    toRoute(
      path
        .replace('{+baseurl}', '')
        .replace(/\{[?&].*|\?.*/, '')
        .replace(/\([^()]*\)|\/\$(?:count|ref|value)$/g, '')
        .replace('/graph.', '/microsoft.graph.'),
    ),
  );

/** Where the entities are that have no request builders among the packages read here. */
const ROOTS = `
  /groups/{}=Group /drives/{}=Drive /drives/{}/items/{}=DriveItem /drives/{}/items/{}/workbook=Workbook
  /shares/{}=SharedDriveItem /applications/{}=Application /servicePrincipals/{}=ServicePrincipal /devices/{}=Device
  /domains/{}=Domain /organization/{}=Organization /contacts/{}=OrgContact /directoryRoles/{}=DirectoryRole
  /planner=Planner /communications=CloudCommunications /solutions=SolutionsRoot /auditLogs=AuditLogRoot
  /policies=PolicyRoot /identity=IdentityContainer /identityProtection=IdentityProtectionRoot /security=Security
  /roleManagement=RoleManagement /appCatalogs=AppCatalogs /teamwork=Teamwork /reports=ReportRoot /admin=Admin
  /deviceManagement=DeviceManagement /deviceAppManagement=DeviceAppManagement /education=EducationRoot
  /identityGovernance=IdentityGovernance /print=Print /employeeExperience=EmployeeExperience /storage=Storage
  /tenantRelationships=TenantRelationship /informationProtection=InformationProtection /privacy=Privacy
  /places/{}=Place /contracts/{}=Contract /agreements/{}=Agreement /teamsTemplates/{}=TeamsTemplate`;

/** These have a root of their own, and are not followed from elsewhere. */
const NOT_FOLLOWED =
  /^(?:User|Group|Site|Team|Chat|Drive|DriveItem|Workbook|Onenote|Calendar|Event|DirectoryObject)$/;

const MAX_DEPTH = 3;

/** Follows the properties of Graph's types that lead to other entities. */
const readNavigation: Reader = (files) => {
  const { text } = files(/^microsoft-graph\.d\.ts$/)[0]!;
  const interfaces = text.matchAll(/^export interface (\w+)(?: extends (\w+))? \{(?:\}|([^]*?)^\})/gm);
  const types = new Map([...interfaces].map(([, name, base, body = '']) => [name!, { base, body }]));
  const lineOf = (name = ''): string[] => (types.has(name) ? [name, ...lineOf(types.get(name)!.base)] : []);

  const follow = (route: string, type: string, depth: number): string[] => {
    if (!types.has(type)) throw new Error(`there is no type ${type}`);
    const body = lineOf(type).map((name) => types.get(name)!.body);
    const properties = [...body.join('').matchAll(/^ {4}(\w+)\?: (?:NullableOption<)?(\w+)(\[\])?/gm)];
    return properties.flatMap(([, name, target, many]) => {
      if (!lineOf(target).includes('Entity')) return [];
      const item = `${route}/${name}${many ? '/{}' : ''}`;
      const goesOn = depth < MAX_DEPTH && target !== type && !NOT_FOLLOWED.test(target!);
      return [`${route}/${name}`, item, ...(goesOn ? follow(item, target!, depth + 1) : [])];
    });
  };
  const routes = expandRoutes(ROOTS).flatMap((root) => {
    const [route, type] = root.split('=') as [string, string];
    return [route, route.replace(/\/\{\}$/, ''), ...follow(route, type, 1)];
  });
  return [...routes, ...links()];
};

/** The other ways to the same things. No link leads to a place that holds it. */
function links(): string[] {
  const to = (target: string, patterns: string): string[] =>
    expandRoutes(patterns).map((route) => route + LINK + target);
  const shared = ['calendar', 'calendarView', 'events', 'onenote', 'photo', 'photos'];
  return [
    ...to('/users/{}', '/me'),
    ...to('/drives/{}', '/drive /(users|groups|sites)/{}/(drive|drives/{}) /sites/{}/lists/{}/drive'),
    ...to(
      '/drives/{}/items/{}',
      `/drives/{}/(root|special/{}|(root|items/{}|special/{}):/{path+}:) /shares/{}/(driveItem|root|items/{})
       /sites/{}/lists/{}/items/{}/driveItem /teams/{}/(channels/{}|primaryChannel)/filesFolder`,
    ),
    ...to('/sites/{}', '/sites/{}:/{path+}: /groups/{}/sites/{}'),
    ...to('/teams/{}', '/groups/{}/team'),
    ...to('/users/{}/events', '/users/{}/(calendar|calendars/{}|calendarGroups/{}/calendars/{})/events'),
    ...to('/users/{}/messages', '/users/{}/mailFolders/{}(|/childFolders/{})/messages'),
    ...shared.flatMap((name) => to(`/users/{}/${name}`, `/groups/{}/${name}`)),
  ];
}

/** Actions, functions and paths by name, which the types do not show. */
const WRITTEN = `
  /$batch /$metadata /search/query /invitations /(subscribedSkus|oauth2PermissionGrants|places|schemaExtensions)(|/{})
  /(directoryRoleTemplates|groupSettings|groupSettingTemplates|groupLifecyclePolicies|applicationTemplates)(|/{})
  /applicationTemplates/{}/instantiate /places/microsoft.graph.(room|roomList) /places/{}/microsoft.graph.roomList/rooms
  /drives/{}/(root|items/{}|special/{}):/{path+} /sites/{}:/{path+}
  /drives/{}/(recent|sharedWithMe|search|bundles/{}/content|list/items/delta)
  /drives/{}/items/{}/(content|contentStream|copy|checkin|checkout|discardCheckout|createLink|createUploadSession)
  /drives/{}/items/{}/(delta|follow|unfollow|invite|preview|restore|search|permanentDelete|validatePermission)
  /drives/{}/items/{}/(assignSensitivityLabel|extractSensitivityLabels|getActivitiesByInterval)
  /drives/{}/items/{}/(children/{}/content|permissions/{}/grant|versions/{}/(content|restoreVersion))
  /drives/{}/items/{}/thumbnails/{}/(small|medium|large|source)(|/content)
  /drives/{}/items/{}/workbook/(createSession|closeSession|refreshSession|application/calculate|functions/{})
  /drives/{}/items/{}/workbook/((worksheets|names)/add|worksheets/{}/(cell|charts/(add|{}/(image|setData))))
  /drives/{}/items/{}/workbook/(worksheets/{}/(range|usedRange)|names/{}/range)(|/clear|/insert|/delete|/merge|/unmerge)
  /drives/{}/items/{}/workbook/worksheets/{}/range/(format(|/font|/fill|/borders|/autofitColumns)|sort/apply)
  /drives/{}/items/{}/workbook(|/worksheets/{})/tables/(add|{}/(range|dataBodyRange|headerRowRange|clearFilters))
  /drives/{}/items/{}/workbook(|/worksheets/{})/tables/{}/((rows|columns)/(add|itemAt|{}/range)|sort/apply)
  /(groups|applications|servicePrincipals|devices|contacts|directoryRoles)/(delta|getByIds|validateProperties)
  /(groups|applications|servicePrincipals|devices|contacts)/{}/((check|get)Member(Groups|Objects)|restore)
  /groups/{}/(addFavorite|removeFavorite|assignLicense|renew|resetUnseenCount|subscribeByMail|unsubscribeByMail)
  /groups/{}/(members|transitiveMembers|owners)/microsoft.graph.(user|group|device|servicePrincipal|orgContact)
  /groups/{}/(memberOf|transitiveMemberOf)/microsoft.graph.(group|administrativeUnit)
  /groups/{}(|/conversations/{})/threads/{}(|/posts/{})/reply
  /(applications|servicePrincipals)/{}/(addPassword|removePassword|addKey|removeKey|addTokenSigningCertificate)
  /domains/{}/(verify|forceDelete|promote) /communications/(getPresencesByUserId|onlineMeetings/createOrGet)
  /communications/calls/{}/(answer|reject|redirect|transfer|mute|unmute|keepAlive|playPrompt|participants/invite)
  /communications/callRecords(|/{}(|/sessions)|/getPstnCalls|/getDirectRoutingCalls)
  /communications/presences/{}/(setPresence|clearPresence|setUserPreferredPresence|setStatusMessage)
  /security/(alerts_v2|incidents)(|/{}) /security/runHuntingQuery
  /solutions/bookingBusinesses/{}/(publish|unpublish|getStaffAvailability|appointments/{}/cancel)
  /deviceManagement/managedDevices/{}/(wipe|retire|syncDevice|rebootNow|remoteLock|resetPasscode)
  /(groups|applications|servicePrincipals)/getAvailableExtensionProperties /groups/{}/checkGrantedPermissionsForApp
  /(groups|applications|servicePrincipals)/{}/(owners|members)/microsoft.graph.(application|endpoint|appRoleAssignment)
  /(servicePrincipals|devices|contacts)/{}/(memberOf|transitiveMemberOf)/microsoft.graph.(group|directoryRole)
  /applications/{}/(logo|setVerifiedPublisher|unsetVerifiedPublisher) /groupLifecyclePolicies/{}/(addGroup|removeGroup)
  /(applications|servicePrincipals)/{}/synchronization/(secrets|acquireAccessToken)
  /servicePrincipals/{}/synchronization/jobs/{}/(start|pause|restart|provisionOnDemand|validateCredentials)
  /servicePrincipals/{}/synchronization/jobs/{}/schema/(parseExpression|filterOperators|directories(|/{}(|/discover)))
  /communications/calls/{}/(recordResponse|sendDtmfTones|subscribeToTone|updateRecordingStatus|cancelMediaProcessing)
  /communications/callRecords/microsoft.graph.callRecords.(getPstnCalls|getDirectRoutingCalls)
  /communications/callRecords/{}/(organizer_v2|participants_v2|sessions/{}/segments)
  /reports/get(Email|OneDrive|SharePoint|TeamsUser)Activity(UserDetail|UserCounts)
  /reports/get(Office365ActiveUser(Detail|Counts)|(Mailbox|SharePointSite)Usage(Detail|Storage))
  /reports/get(OneDriveUsageAccountDetail|M365AppUserDetail|Office365(Activations|GroupsActivity)(|User)Detail)
  /drives/{}/items/{}/workbook/tables/{}/(convertToRange|reapplyFilters|totalRowRange|sort/(clear|reapply))
  /drives/{}/items/{}/workbook/tables/{}/columns/(count|{}/filter/(apply|clear|applyValuesFilter))
  /drives/{}/items/{}/workbook/worksheets/{}/(protection/(protect|unprotect)|pivotTables/(refreshAll|{}/refresh))
  /drives/{}/items/{}/workbook/worksheets/{}/range/(cell|column|row|lastCell|lastColumn|lastRow|entireColumn|entireRow)
  /drives/{}/items/{}/workbook/worksheets/{}/range/(offsetRange|resizedRange|usedRange|visibleView|intersection)
  /drives/{}/items/{}/workbook/worksheets/{}/range/(boundingRect|columnsAfter|columnsBefore|rowsAbove|rowsBelow)
  /drives/{}/items/{}/workbook/worksheets/{}/charts/{}/(setPosition|format/fill/setSolidColor)
  /drives/{}/items/{}/workbook/worksheets/{}/charts/{}/axes/(categoryAxis|seriesAxis|valueAxis)/(majorGridlines|minorGridlines)
  /(drives/{}/items/{}|sites/{})/permissions/{}/revokeGrants /subscriptions/getVapidPublicKey
  /(teams/{}/channels/{}|chats/{})/messages/replyWithQuote
  /users/{}/(calendar|calendars/{})/getSchedule /external/connections(|/{}(|/schema|/items/{}|/groups/{}))`;

export default {
  packages: {
    '@microsoft/msgraph-sdk-users@1.0.0-preview.90': readRequestBuilders,
    '@microsoft/microsoft-graph-types@2.43.1': readNavigation,
    '@microsoft/msgraph-sdk-sites@1.0.0-preview.90': readRequestBuilders,
    '@microsoft/msgraph-sdk-teams@1.0.0-preview.80': readRequestBuilders,
    '@microsoft/msgraph-sdk-chats@1.0.0-preview.80': readRequestBuilders,
    '@microsoft/msgraph-sdk-directory@1.0.0-preview.90': readRequestBuilders,
    '@microsoft/msgraph-sdk-directoryobjects@1.0.0-preview.90': readRequestBuilders,
    '@microsoft/msgraph-sdk-subscriptions@1.0.0-preview.90': readRequestBuilders,
  },
  written: WRITTEN,
};
