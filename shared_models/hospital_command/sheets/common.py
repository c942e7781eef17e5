"""The tasks that many of a hospital's positions share."""

VEST = "Put on this position's vest, and read its sheet"
BEGIN = ("Get a briefing from your supervisor", VEST)

WATCH = "Watch for strain and fatigue, rest your staff, and refer worries to Psychological Support"
WATCH_AREA = "Watch for strain and fatigue, rest your staff, and take worries to your supervisor"
LOG = "Log what you do and decide"
REPORT = "Update your supervisor regularly"
SIGN_LOG = "Sign off your recorder's log, and copy it to your supervisor"
COPY_MESSAGES = "Copy your messages and requests to Communications"
RELEASE = "Send spare staff back to the Labor Pool"

END_AREA = (SIGN_LOG, RELEASE, WATCH_AREA)

# The supervisors of the in-patient areas and of the treatment areas.
SUPERVISOR_UPKEEP = (
    "Pass on the units' requests for staff, supplies and equipment, copying Communications",
    "Keep a radio or runner link to your director, and report often",
    "Ask Sanitation for the cleaning that your areas need",
)
SUPERVISOR_END = (
    "Help Patient Tracking and Patient Information get their facts",
    "Log what you do and decide, and copy it to your director",
    WATCH,
)
