#!/usr/bin/env bash
# The steps of action.yml. Inputs arrive as variables, so that none is ever read as shell text.
set -euo pipefail

read -rd '' -a options <<<"${OPTIONS:-}" || true

msb0() {
  node "$GITHUB_ACTION_PATH/bin/msb0.js" "$1" ${options[@]+"${options[@]}"} "${@:2}"
}

refuse() {
  echo "::error title=msb0::$1"
  exit 2
}

check() {
  msb0 check --format github ${BASELINE:+--baseline "$BASELINE"} -- "$SPEC_PATH"
}

compare() {
  local base=${BASE:-} first second depth report status=0
  if [ -z "$base" ] && [ -z "$PULL_HEAD" ]; then
    echo "::notice title=msb0::Nothing is compared: this is no pull request, and no base is given."
    return
  fi
  if [ -z "$base" ]; then
    # The base branch may have moved since the merge was made, so the merge's own parent is the
    # base. A shallow clone hides parents from rev-parse, but they are still in the commit's header.
    read -r first second <<<"$(git cat-file commit HEAD | sed -n '1,/^$/s/^parent //p' | tr '\n' ' ')"
    [ "$second" = "$PULL_HEAD" ] ||
      refuse "HEAD is not the pull request's merge commit. Check that out, or give the action a base."
    base=$first
  fi
  if ! git cat-file -e "$base^{commit}" 2>/dev/null; then
    depth=$([ "$(git rev-parse --is-shallow-repository)" = false ] || echo --depth=1)
    git fetch --quiet --no-tags ${depth:+"$depth"} origin -- "$base" ||
      refuse "The base could not be fetched. Check out with a fetch-depth that reaches it."
    base=$(git rev-parse FETCH_HEAD)
  fi

  report=$(mktemp "$RUNNER_TEMP/msb0-XXXXXX")
  msb0 diff --format markdown -- "$base:./$SPEC_PATH" "$SPEC_PATH" >"$report" || status=$?
  # With no report nothing was compared, and that is never allowed.
  [ -s "$report" ] || exit 2
  cat "$report" >>"$GITHUB_STEP_SUMMARY"
  echo "report=$report" >>"$GITHUB_OUTPUT"
  head -n 1 "$report"
  [ "$status:$ALLOW_DIFFERENCES" = 1:true ] || exit "$status"
}

comment() {
  gh pr comment "$PULL_NUMBER" --repo "$GITHUB_REPOSITORY" --body-file "${REPORT:?}" && return
  [ "$PULL_REPOSITORY" != "$GITHUB_REPOSITORY" ] ||
    refuse "The report could not be posted. The job needs the permission pull-requests: write."
  echo "::notice title=msb0::A fork's token cannot comment. The report is on the run's summary page."
}

"$1"
