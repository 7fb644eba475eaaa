#!/usr/bin/env bash
# Does what a stranger would, outside the checkout and from the packages alone. It packs the tree as `dotnet build` left it.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export MSBUILDDISABLENODEREUSE=1

fail() { echo "packages.sh: $*" >&2; exit 1; }
quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2; fail "this failed: $*"; }; }
expect() { grep -Eq -- "$1" "${2:-$work/log}" || { cat "${2:-$work/log}" >&2; fail "expected: $1"; }; }
step() { echo "[$SECONDS s] $*"; }

step "pack"
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$root/Directory.Build.props")
quietly dotnet pack "$root/DMimoPipeline.sln" --no-build --output "$work/feed"
cd "$work"
for package in Abstractions Core Formats Sounding Reporting Host Testing Cli; do
  [ -s "feed/DMimo.$package.$version.snupkg" ] || fail "DMimo.$package has no symbols"
done

# A package cache of our own, so that no earlier package of this version is used. It borrows all others from the user's.
mkdir borrowed
find "$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')" -mindepth 1 -maxdepth 1 ! -name 'dmimo.*' -exec ln -s -t borrowed {} +
export NUGET_PACKAGES=$work/cache NUGET_FALLBACK_PACKAGES=$work/borrowed
echo '<configuration><packageSources><add key="dmimo-check" value="feed" /></packageSources></configuration>' >nuget.config

step "install the tool, and run the demo"
quietly dotnet tool install DMimo.Cli --version "$version" --tool-path tool
dmimo() { HOME=$work/home "$work/tool/dmimo" "$@"; }
mkdir home
quietly dmimo plugins
! grep warning log || fail "the tool skips a built-in plugin"
installed=$(find tool -type d -name plugins)
for project in "$root"/plugins/*/*.csproj; do
  name=$(basename "$project" .csproj)
  quietly diff -rq --exclude '*.xml' "$root/artifacts/bin/$name/release" "$installed/$name"
done
quietly dmimo demo --out demo
expect 'Mean error 0\.0'

step "install the template, and generate a plugin for every stage"
new() { quietly dotnet new "$@" --debug:custom-hive "$work/hive"; }
new install "feed/DMimo.Templates.$version.nupkg"
stages=$(sed -n 's/.*"choice": "\([a-z]*\)".*/\1/p' "$root/templates/plugin/.template.config/template.json")
for stage in $stages; do
  new dmimo-plugin --stage "$stage" --name "My${stage^}" --no-update-check
done

# The plugins that need different versions of one library are generated ones with another class and a package.
for clash in old:4.15.0 new:5.0.0; do
  name=${clash%:*}
  mkdir -p "clash/$name"
  cp "$root/.ci/checks/clash/Clash.cs" "clash/$name"
  sed -e "s|<Nullable>|<DefineConstants>${name^^}</DefineConstants>&|" \
    -e "s|</ItemGroup>|<PackageReference Include=\"MathNet.Numerics\" Version=\"${clash#*:}\" />&|" MySink/src/MySink.csproj >"clash/$name/$name.csproj"
done

step "copy SAGE and the trackers under other names"
for name in Sage Tracking; do
  mkdir -p copies
  cp -r "$root/plugins/DMimo.Plugins.$name" "copies/Other$name"
  rm "copies/Other$name"/{*.csproj,packages.lock.json}
  find "copies/Other$name" -name '*.cs' -exec sed -i -e "s/DMimo\.Plugins\.$name/Other$name/" -e 's/\[Plugin("/&other-/' {} +
  sed -e 's/DMimo\.Abstractions/DMimo.Formats/' -e 's|</ItemGroup>|<Using Include="DMimo" />&|' MySink/src/MySink.csproj >"copies/Other$name/Other$name.csproj"
done

step "build them and the examples against the packages"
(cd "$root" && tar -c --exclude bin --exclude obj --exclude plugins examples) | tar -x
{ echo '<Solution>'; find My* clash copies examples -name '*.csproj' -printf '<Project Path="%p" />\n'; echo '</Solution>'; } >All.slnx
quietly dotnet build All.slnx --configuration Release -warnaserror -p:NuGetAudit=false -p:RunAnalyzers=false
for package in abstractions core formats sounding host testing; do
  ls "cache/dmimo.$package/$version"/lib/*/DMimo.*.xml >/dev/null
  expect '<license type="expression">MIT' "cache/dmimo.$package/$version/dmimo.$package.nuspec"
done

step "run their own tests"
quietly dotnet test All.slnx --configuration Release --no-build
[ "$(grep -c '^Passed!' log)" = "$(find My* examples -name '*.Tests.csproj' | wc -l)" ] || { cat log; fail "a test project did not run"; }

step "run each in a pipeline"
for stage in $stages; do
  verb=$([ "$stage" = radio ] && echo "capture --duration 1" || echo "run --steps 10")
  (cd "My${stage^}" && quietly dmimo $verb --profile profile.yaml --out results --no-report)
  expect "\"plugin\": \"my-$stage\"" "My${stage^}/results/summary.json"
  expect '^[0-9]' "My${stage^}/results/tracks.csv"
done

step "load two versions of one library, one of them from the user's folder"
mkdir -p home/.dmimo/plugins
mv clash/plugins/old home/.dmimo/plugins
recording=(demo/campaign/meas --profile demo/campaign/profile.yaml --steps 20)
quietly dmimo run "${recording[@]}" --plugins clash/plugins --sink old --sink new --no-report --out clash/results
expect 'old: 5! = 120 by 4\.15 from .*/\.dmimo/plugins/old/'
expect 'new: 5! = 120 by 5\.0 from .*/clash/plugins/new/'

step "track with the copies"
whole=(demo/campaign/meas --profile demo/campaign/profile.yaml --no-report)
for tracker in direct gm-phd; do
  quietly dmimo run "${whole[@]}" --set tracker.plugin=$tracker --out "ours-$tracker"
  quietly dmimo run "${whole[@]}" --plugins copies/plugins --set extraction.plugin=other-sage --set tracker.plugin=other-$tracker --out "other-$tracker"
  expect '"plugin": "other-sage"' "other-$tracker/summary.json"
  expect '^[0-9]' "other-$tracker/tracks.csv"
  quietly cmp "ours-$tracker/tracks.csv" "other-$tracker/tracks.csv"
done

step "chain a denoiser after the calibration, and use a plugin's command and array"
toolbox=(--plugins examples/Toolbox/plugins)
quietly dmimo run "${whole[@]}" "${toolbox[@]}" --truth demo/campaign/truth.csv --sink denoising-log --out denoised \
  --set calibration.1.plugin=denoiser
expect 'Mean error 0\.0[01]'
expect '^0,p1,0\.[0-9]*[1-9]' denoised/denoising.csv
quietly dmimo levels demo/campaign/meas --profile demo/campaign/profile.yaml "${toolbox[@]}" --steps 2
[ "$(grep -Ec ' s, p[0-9]: -[0-9.]+ dB$' log)" = 16 ] || { cat log; fail "the command did not print two steps of eight APs"; }
quietly dmimo simulate --profile MySink/profile.yaml --set plugins=[] --set sinks=[] "${toolbox[@]}" --out ring \
  --set 'arrays.panel={plugin: dipole-ring, radius_m: 0.03}' --set source.steps=20
quietly dmimo run ring/meas --profile ring/profile.yaml --truth ring/truth.csv "${toolbox[@]}" --no-report --out ring/results
expect 'Mean error 0\.[01]'

step "run a plugin that was compiled against the first release"
if git -C "$root" cat-file -e 5d74820 2>/dev/null; then
  mkdir first
  git -C "$root" archive 5d74820 'Directory.*' .editorconfig src/Package.props src/DMimo.{Abstractions,Core} examples | tar -x -C first
  sed -i 's|<PackageReference Include="DMimo.Abstractions"[^>]*>|<ProjectReference Include="../../../src/DMimo.Core/DMimo.Core.csproj" />|' first/examples/Music/src/Music.csproj
  quietly dotnet build first/examples/Music/src --configuration Release -p:NuGetAudit=false -p:RunAnalyzers=false
  quietly dmimo run "${recording[@]}" --plugins first/examples/Music/plugins --set extraction.plugin=music --truth demo/campaign/truth.csv --no-report --out first/results
  expect 'Mean error 0\.[01]'
else
  echo "skipped: this checkout lacks the history"
fi

step "compare the example with SAGE, and use the host as a library"
quietly dmimo compare "${recording[@]}" --truth demo/campaign/truth.csv --plugins examples/Music/plugins --vary extraction=sage,music
expect 'extraction=music +20 +0\.[01]'
quietly dotnet examples/Library/bin/Release/*/Library.dll demo/campaign/profile.yaml demo/campaign/meas
expect 'UE [0-9]+ is at'
expect '^160 steps'
! grep skipped log || fail "the library skips a built-in plugin"
step "done"
