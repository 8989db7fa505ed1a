const ASSET_TYPE = '(image|video|raw)';

const DELIVERY_TYPE = '(upload|private|authenticated|fetch|{})';

export default {
  // An asset's public id, like a folder, may hold slashes.
  written: `
  /${ASSET_TYPE}/(upload|destroy|rename|explicit|tags|context|metadata|explode|multi|sprite|text|download)
  /${ASSET_TYPE}/(generate_archive|create_slideshow|upload_large) /auto/upload /(upload|delete_by_token|download_backup)
  /asset/(download|destroy) /(ping|usage|usage/{}|config|derived_resources) /tags/${ASSET_TYPE}
  /resources(|/{}|/search|/visual_search|/by_asset_ids|/by_asset_folder|/restore|/backup/{}|/related_assets/{+})
  /resources/${ASSET_TYPE}(|/context|/publish_resources|/tags/{}|/moderations/{}/{})
  /resources/${ASSET_TYPE}/${DELIVERY_TYPE}(|/restore|/update_access_mode|/{+}) /resources/last_access_report/{}
  /(folders|transformations)(|/{+}) /folders/search /resources_last_access_reports(|/{})
  /(upload_presets|upload_mappings|streaming_profiles|triggers|metadata_fields|metadata_rules)(|/{})
  /metadata_fields/(order|{}/(datasource|datasource/order|datasource_restore))
`.replace(/\S+/g, '/v1_1/{cloud}$&').concat(`
  /v1_1/provisioning/accounts/{}/((sub_accounts|users|user_groups)(|/{})|sub_accounts/{}/access_keys(|/{}))
  /v1_1/provisioning/accounts/{}/user_groups/{}/users(|/{}) /v2/{cloud}/analysis/analyze/uri /v2/analysis/{cloud}/analyze/{}`),
};
