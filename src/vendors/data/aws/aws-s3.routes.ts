// Written by `npm run vendors:update`; do not edit.
// Source: @aws-sdk/client-s3@3.1194.0
export default { operations: `
AbortMultipartUpload DELETE 2 uploadId
CompleteMultipartUpload POST 2 uploadId
CopyObject PUT 2 @x-amz-copy-source
CreateBucket PUT 1
CreateBucketMetadataConfiguration POST 1 metadataConfiguration
CreateBucketMetadataTableConfiguration POST 1 metadataTable
CreateMultipartUpload POST 2 uploads
CreateSession GET 1 session
DeleteBucket DELETE 1
DeleteBucketAnalyticsConfiguration DELETE 1 analytics id
DeleteBucketCors DELETE 1 cors
DeleteBucketEncryption DELETE 1 encryption
DeleteBucketIntelligentTieringConfiguration DELETE 1 intelligent-tiering id
DeleteBucketInventoryConfiguration DELETE 1 inventory id
DeleteBucketLifecycle DELETE 1 lifecycle
DeleteBucketMetadataConfiguration DELETE 1 metadataConfiguration
DeleteBucketMetadataTableConfiguration DELETE 1 metadataTable
DeleteBucketMetricsConfiguration DELETE 1 metrics id
DeleteBucketOwnershipControls DELETE 1 ownershipControls
DeleteBucketPolicy DELETE 1 policy
DeleteBucketReplication DELETE 1 replication
DeleteBucketTagging DELETE 1 tagging
DeleteBucketWebsite DELETE 1 website
DeleteObject DELETE 2
DeleteObjectAnnotation DELETE 2 annotation annotationName
DeleteObjectTagging DELETE 2 tagging
DeleteObjects POST 1 delete
DeletePublicAccessBlock DELETE 1 publicAccessBlock
GetBucketAbac GET 1 abac
GetBucketAccelerateConfiguration GET 1 accelerate
GetBucketAcl GET 1 acl
GetBucketAnalyticsConfiguration GET 1 analytics id
GetBucketCors GET 1 cors
GetBucketDefaultStorageClass GET 1 default-storage-class
GetBucketEncryption GET 1 encryption
GetBucketIntelligentTieringConfiguration GET 1 intelligent-tiering id
GetBucketInventoryConfiguration GET 1 inventory id
GetBucketLifecycleConfiguration GET 1 lifecycle
GetBucketLocation GET 1 location
GetBucketLogging GET 1 logging
GetBucketMetadataConfiguration GET 1 metadataConfiguration
GetBucketMetadataTableConfiguration GET 1 metadataTable
GetBucketMetricsConfiguration GET 1 metrics id
GetBucketNotificationConfiguration GET 1 notification
GetBucketOwnershipControls GET 1 ownershipControls
GetBucketPolicy GET 1 policy
GetBucketPolicyStatus GET 1 policyStatus
GetBucketReplication GET 1 replication
GetBucketRequestPayment GET 1 requestPayment
GetBucketTagging GET 1 tagging
GetBucketVersioning GET 1 versioning
GetBucketWebsite GET 1 website
GetObject GET 2
GetObjectAcl GET 2 acl
GetObjectAnnotation GET 2 annotation annotationName
GetObjectAttributes GET 2 attributes @x-amz-object-attributes
GetObjectLegalHold GET 2 legal-hold
GetObjectLockConfiguration GET 1 object-lock
GetObjectRetention GET 2 retention
GetObjectTagging GET 2 tagging
GetObjectTorrent GET 2 torrent
GetPart GET 2 part uploadId partNumber
GetPublicAccessBlock GET 1 publicAccessBlock
HeadBucket HEAD 1
HeadObject HEAD 2
ListBucketAnalyticsConfigurations GET 1 analytics
ListBucketIntelligentTieringConfigurations GET 1 intelligent-tiering
ListBucketInventoryConfigurations GET 1 inventory
ListBucketMetricsConfigurations GET 1 metrics
ListBuckets GET 0
ListDirectoryBuckets
ListMultipartUploads GET 1 uploads
ListObjectAnnotations GET 2 annotation
ListObjectVersions GET 1 versions
ListObjects GET 1
ListObjectsV2 GET 1 list-type=2
ListParts GET 2 uploadId
PutBucketAbac PUT 1 abac
PutBucketAccelerateConfiguration PUT 1 accelerate
PutBucketAcl PUT 1 acl
PutBucketAnalyticsConfiguration PUT 1 analytics id
PutBucketCors PUT 1 cors
PutBucketDefaultStorageClass PUT 1 default-storage-class
PutBucketEncryption PUT 1 encryption
PutBucketIntelligentTieringConfiguration PUT 1 intelligent-tiering id
PutBucketInventoryConfiguration PUT 1 inventory id
PutBucketLifecycleConfiguration PUT 1 lifecycle
PutBucketLogging PUT 1 logging
PutBucketMetricsConfiguration PUT 1 metrics id
PutBucketNotificationConfiguration PUT 1 notification
PutBucketOwnershipControls PUT 1 ownershipControls
PutBucketPolicy PUT 1 policy
PutBucketReplication PUT 1 replication
PutBucketRequestPayment PUT 1 requestPayment
PutBucketTagging PUT 1 tagging
PutBucketVersioning PUT 1 versioning
PutBucketWebsite PUT 1 website
PutObject PUT 2
PutObjectAcl PUT 2 acl
PutObjectAnnotation PUT 2 annotation annotationName
PutObjectLegalHold PUT 2 legal-hold
PutObjectLockConfiguration PUT 1 object-lock
PutObjectRetention PUT 2 retention
PutObjectTagging PUT 2 tagging
PutPublicAccessBlock PUT 1 publicAccessBlock
RenameObject PUT 2 renameObject @x-amz-rename-source
RestoreObject POST 2 restore
SelectObjectContent POST 2 select select-type=2
UpdateBucketMetadataAnnotationTableConfiguration PUT 1 metadataAnnotationTable
UpdateBucketMetadataInventoryTableConfiguration PUT 1 metadataInventoryTable
UpdateBucketMetadataJournalTableConfiguration PUT 1 metadataJournalTable
UpdateObjectEncryption PUT 2 encryption
UploadPart PUT 2 partNumber uploadId
UploadPartCopy PUT 2 @x-amz-copy-source partNumber uploadId
WriteGetObjectResponse
` };
