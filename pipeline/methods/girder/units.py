"""A girder's results are in kNm and 1/m. All else is in N and mm."""

KNM = 1e6
PER_METRE = 1e-3
