import type { CatalogVendor } from '../../entry';
import { GOOGLE } from './shared';

export const googleMaps: CatalogVendor = {
  ...GOOGLE,
  name: 'google-maps',
  hosts: ['maps.googleapis.com', 'www.googleapis.com/geolocation'],
  routes: `
      /maps/api/(geocode|directions|distancematrix|elevation|timezone)/(json|xml)
      /maps/api/place/(details|findplacefromtext|nearbysearch|textsearch|autocomplete|queryautocomplete)/(json|xml)
      /maps/api/(place/photo|staticmap|streetview|streetview/metadata|js) /geolocation/v1/geolocate`,
  bodies: ['google-maps', 'google-error'],
  faults: {
    outcomes: {
      rate_limited: [...GOOGLE.faults.outcomes.rate_limited, 'OVER_QUERY_LIMIT', 'OVER_DAILY_LIMIT'],
      server_error: ['UNKNOWN_ERROR'],
      client_error: [
        'REQUEST_DENIED',
        'INVALID_REQUEST',
        'NOT_FOUND',
        'DATA_NOT_AVAILABLE',
        'MAX_ELEMENTS_EXCEEDED',
        'MAX_DIMENSIONS_EXCEEDED',
        'MAX_WAYPOINTS_EXCEEDED',
        'MAX_ROUTE_LENGTH_EXCEEDED',
      ],
    },
  },
  mcpServer: { hosts: ['mapstools.googleapis.com'] },
};
