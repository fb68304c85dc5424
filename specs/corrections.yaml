# Known defects of the official OpenAPI files. They are mended in memory, wherever they are found.
# `at` lists places below components/schemas; without it, every schema is looked at.

stray-tabs:
  why: YAML forbids tabs in indentation, so the file does not parse.
  mend: tabs to spaces

encoded-path-variables:
  why: A path has %7B and %7D for its braces, so its variables are none.
  mend: decode braces

missing-operation-id:
  why: Generated code needs a name for each operation.
  mend: name by method and path

media-type-with-a-colon:
  why: No request can have the media type "application/merge-patch+json:".
  mend: trim media types

media-type-with-a-space:
  why: No reply can have the media type "application/ json".
  mend: join media types

overlapping-subscription-conditions:
  why: A valid condition can fit several branches, as an NwdafCond with snssaiList does.
  mend: oneOf to anyOf
  at: [SubscrCond, SubscriptionData/properties/subscrCond]

overlapping-selection-conditions:
  why: A ConditionItem requires nothing, so every ConditionGroup is one too.
  mend: oneOf to anyOf
  at: [SelectionConditions]

enumeration-that-refuses-its-values:
  why: A listed value is also a string, so it fits both branches.
  mend: open enumeration

misspelt-peak-load:
  why: The member is nfLoadLevelpeak, but the list of required members spells it otherwise.
  mend: respell required
  at: [NfLoadLevelInformation]
  wrong: nfLoadLevelPeak
  right: nfLoadLevelpeak

date-time-without-its-format:
  why: The description says date-time, but the schema lets any text through.
  mend: add format
  at: [DateTime, DateTimeRm, DateTimeRo]
  format: date-time

swallowed-start-time:
  why: The line "startTs:" is indented into a description, so its type lands on the member above.
  mend: rename member
  at: [QosSustainabilityInfo]
  wrong: fineAreaInfos
  right: startTs
  type: DateTime

registration-error-without-shared-data:
  why: The ids belong to the feature Shared-Data-Registration, but the schema wants them in any 400.
  mend: excuse last branch
  at: [NFProfileRegistrationError]
  without: sharedDataIds

joined-rat-type:
  why: Two lines are joined, so the enumeration loses its last value and admits no others.
  mend: split joined branch
  at: [RatType]

stray-characters-in-member-names:
  why: A quote or a space has slipped into a name, so the member that is meant goes unchecked.
  mend: trim member names
  at: [ChargingDataRequest, PC5ContainerInformation, ServerCapabilities]

closed-trigger-type:
  why: The branch for other values, which Release 18 has, is lost, so a later value is refused.
  mend: add open branch
  at: [TriggerType]

joined-trigger-types:
  why: Two lines are joined, so two values of the enumeration have become one.
  mend: split joined values
  at: [TriggerType]
