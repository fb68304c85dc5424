# Known defects of the official OpenAPI files. They are mended in memory, wherever they are found.
# `at` lists places below components/schemas; without it, every schema is looked at.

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
