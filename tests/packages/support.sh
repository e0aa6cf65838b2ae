# What the checks in ./check are made of. They run in the folder $work.
# shellcheck shell=bash disable=SC2154

passed=0
failed=0

# Runs a function up to its first failing command, and shows its output only if it fails.
check() {
    (
        set -eE
        trap 'echo "failed: $BASH_COMMAND" >&2' ERR
        "$1"
    ) > "$work/check.log" 2>&1
    # As the condition of an if, the subshell would ignore set -e.
    local status=$?
    if ((status == 0)); then
        passed=$((passed + 1))
        echo "ok      ${1//_/ }"
    else
        failed=$((failed + 1))
        echo "FAILED  ${1//_/ }"
        tail -n 30 "$work/check.log" | sed 's/^/        /'
    fi
}

version() {
    sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' "$clone/Directory.Build.props"
}

# Our packages can come only from the clone. Their dependencies come from the cache that packing has filled.
use_only_local_packages() {
    local cache
    cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
    cat > nuget.config << END
<configuration>
  <packageSources><clear /><add key="ours" value="$feed" /><add key="others" value="$cache" /></packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="ours"><package pattern="GraphEndpoint*" /></packageSource>
    <packageSource key="others"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
END
}

# A newcomer has an empty package cache, and no Node.js: PATH has only .NET, and chmod, which installing a tool calls.
mkdir "$work/path"
ln -s "$(command -v chmod)" "$work/path"
dotnet_root=$(dirname "$(readlink -f "$(command -v dotnet)")")
newcomer=(env PATH="$dotnet_root:$work/path" DOTNET_ROOT="$dotnet_root" NUGET_PACKAGES="$work/cache" DOTNET_CLI_HOME="$work")

as_newcomer() {
    "${newcomer[@]}" "$@"
}

# An assembly without machine code has the machine type 0x014c in its PE header.
is_portable() {
    local header
    header=$(od -An -tu4 -j60 -N4 "$1")
    [[ $(od -An -tx2 -j$((header + 4)) -N2 "$1") == *014c ]]
}

# build_example NAME MARKDOWN PACKAGE [SDK] builds the first C# block of a page as a new project.
build_example() {
    mkdir "$1"
    awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' "$2" > "$1/Program.cs"
    cat > "$1/$1.csproj" << END
<Project Sdk="${4:-Microsoft.NET.Sdk}">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <UseAppHost>false</UseAppHost>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="$3" Version="$(version)" /></ItemGroup>
</Project>
END
    as_newcomer dotnet build "$1" --output "$1/out" -warnaserror
}

# start_server NAME COMMAND... waits until the command names its address, and leaves that in NAME.url.
start_server() {
    local name=$work/$1
    "${newcomer[@]}" "${@:2}" > "$name.log" 2>&1 &
    local server=$!
    echo "$server" >> "$work/servers"
    for _ in {1..600}; do
        sleep 0.2
        grep -m1 -i 'listening on' "$name.log" | grep -oE 'http://127\.0\.0\.1:[0-9]+' > "$name.url" && return
        kill -0 "$server" || break
    done
    cat "$name.log"
    return 1
}

# start_example NAME LOCALE starts the web application in a folder of its own, and uploads the sample.
start_example() {
    mkdir "$1.data"
    (cd "$1.data" && start_server "$1" LC_ALL="$2" dotnet "$work/web/out/web.dll" --urls http://127.0.0.1:0)
    request "$1" 'store?default' --upload-file "$sample" --header 'Content-Type: text/turtle'
}

stop_servers() {
    [[ ! -f $work/servers ]] || xargs kill < "$work/servers" 2> /dev/null
}

# request SERVER PATH [CURL-OPTION...]
request() {
    curl --silent --show-error --fail-with-body --noproxy '*' --max-time 120 "$(< "$1.url")/$2" "${@:3}"
}

# query SERVER FILE MEDIA-TYPE
query() {
    request "$1" sparql --data-urlencode "query@$2" --header "Accept: $3"
}

serves_workbench() {
    request "$1" '' --header 'Accept: text/html' > page.html
    grep '<script type="module" src="assets/' page.html
    grep -oE 'assets/[^"]+' page.html | while read -r asset; do
        request "$1" "$asset" > fetched
        test -s fetched
    done
}
