#Requires -Version 5.1
#Requires -RunAsAdministrator
<#
.SYNOPSIS
Installs the self-contained build beside this script as a Windows service, and starts it. Run it again to upgrade.

.DESCRIPTION
Without -To it installs the monitor, msi-monitor. Its configuration and results are in %ProgramData%\msi-monitor; an upgrade keeps them.
With -To it installs the forwarder, msi-monitor-forward. An upgrade needs its arguments again.
Both log to the Application log under their own names. Nothing in a watched folder is changed, its permissions included.

.EXAMPLE
.\install.ps1 -Watch D:\Data

.EXAMPLE
.\install.ps1 -Watch D:\Data -To mqtt://monitor.lab:1883 -Instrument timstof -Username timstof -PasswordFile .\password.txt
#>
[CmdletBinding(DefaultParameterSetName = 'Serve')]
param(
    # The acquisition folder. The monitor takes several, and only while it has no configuration yet.
    [Parameter(ParameterSetName = 'Serve')]
    [Parameter(ParameterSetName = 'Forward', Mandatory)]
    [string[]] $Watch = @(),

    # Where the monitor listens. Beyond loopback it gets a token, in token.txt beside its configuration.
    [Parameter(ParameterSetName = 'Serve')] [string] $Urls,

    # These are the options of "msi-monitor forward". Files are copied to where only the service and administrators can read.
    [Parameter(ParameterSetName = 'Forward', Mandatory)] [string] $To,
    [Parameter(ParameterSetName = 'Forward')] [string] $Instrument,
    [Parameter(ParameterSetName = 'Forward')] [string] $Username,
    [Parameter(ParameterSetName = 'Forward')] [string] $PasswordFile,
    [Parameter(ParameterSetName = 'Forward')] [string] $CaFile,
    [Parameter(ParameterSetName = 'Forward')] [string] $Config,
    [Parameter(ParameterSetName = 'Forward')] [ValidateSet('5', '3.1.1')] [string] $Protocol,
    [Parameter(ParameterSetName = 'Forward')] [string] $MaxAge,

    # An account that may read a network share and log on as a service. By default the service has a virtual account of its own.
    [pscredential] $Credential
)

Set-StrictMode -Version 3
$ErrorActionPreference = 'Stop'

[bool] $isForwarder = $PSCmdlet.ParameterSetName -eq 'Forward'
[string] $name = if ($isForwarder) { 'msi-monitor-forward' } else { 'msi-monitor' }
[string] $programFolder = Join-Path $env:ProgramFiles $name
[string] $stateFolder = Join-Path $env:ProgramData $name
[string] $program = Join-Path $programFolder 'msi-monitor.exe'

function Invoke-Program([string] $Path, [string[]] $Arguments) {
    $said = & $Path @Arguments
    if ($LASTEXITCODE -ne 0) {
        throw "$Path $($Arguments[0]) ended with code $LASTEXITCODE. $said"
    }
}

# Windows takes a backslash before a quote for an escape, as in "D:\".
function ConvertTo-CommandLine([string[]] $Words) {
    ($Words | ForEach-Object { '"' + ($_ -replace '(\\*)"', '$1$1\"' -replace '(\\+)$', '$1$1') + '"' }) -join ' '
}

# A service starts in another folder, and sees none of a user's drive letters.
function Resolve-Folder([string] $Path) {
    $item = Get-Item -LiteralPath $Path
    if ($item.PSDrive -and $item.PSDrive.DisplayRoot -like '\\*') {
        throw "$Path is on a mapped drive, which a service cannot see. Give its path under $($item.PSDrive.DisplayRoot) instead."
    }

    $item.FullName -replace '(?<=[^:])\\$'
}

function Copy-ToState([string] $Path, [string] $As) {
    if ($Path) {
        [string] $copy = Join-Path $stateFolder $As
        [IO.File]::WriteAllBytes($copy, [IO.File]::ReadAllBytes((Convert-Path -LiteralPath $Path)))
        $copy
    }
}

function Get-ForwarderArguments {
    'forward', $Watch[0], '--to', $To
    $options = [ordered] @{
        '--instrument' = $Instrument
        '--username' = $Username
        '--password-file' = Copy-ToState $PasswordFile 'password.txt'
        '--ca-file' = Copy-ToState $CaFile 'ca.pem'
        '--config' = Copy-ToState $Config 'msi-monitor.toml'
        '--protocol' = $Protocol
        '--max-age' = $MaxAge
    }
    $options.GetEnumerator() | Where-Object Value | ForEach-Object { $_.Key, $_.Value }
}

function Get-MonitorArguments {
    [string] $file = Join-Path $stateFolder 'msi-monitor.toml'
    if (-not (Test-Path -LiteralPath $file)) {
        [string[]] $flags = @($Watch | ForEach-Object { '--watch', $_ }) + @(if ($Urls) { '--urls', $Urls })
        Invoke-Program $program (@('init', '--config', $file, '--data', (Join-Path $stateFolder 'data')) + $flags)
    }
    elseif ($Watch -or $Urls) {
        Write-Warning "$file is kept as it is, so -Watch and -Urls have no effect."
    }

    'serve', '--config', $file
}

if (-not (Test-Path -LiteralPath (Join-Path $PSScriptRoot 'msi-monitor.exe')) -or $PSScriptRoot -eq $programFolder) {
    throw 'Run the copy of this script that lies in a new self-contained build, beside msi-monitor.exe.'
}

if ($isForwarder -and $Watch.Count -ne 1) {
    throw 'A forwarder watches one folder.'
}

if (-not $Watch -and -not (Test-Path -LiteralPath (Join-Path $stateFolder 'msi-monitor.toml'))) {
    throw 'Name the acquisition folder with -Watch.'
}

# Any user may make a folder in ProgramData, and would stay its owner. S-1-5-18 is the system, and S-1-5-32-544 the administrators.
[string[]] $trusted = 'S-1-5-18', 'S-1-5-32-544'
if ((Test-Path -LiteralPath $stateFolder) -and
    (Get-Acl -LiteralPath $stateFolder).GetOwner([Security.Principal.SecurityIdentifier]).Value -notin $trusted) {
    throw "$stateFolder does not belong to the administrators. Remove it, or look through it and make them its owner."
}

$Watch = @($Watch | ForEach-Object { Resolve-Folder $_ })
$service = Get-CimInstance Win32_Service -Filter "Name = '$name'"
if ($service) {
    Stop-Service $name
    Wait-Process -Id $service.ProcessId -Timeout 60 -ErrorAction SilentlyContinue
}

if (Test-Path -LiteralPath $programFolder) {
    Remove-Item -LiteralPath $programFolder -Recurse -Force
}

Copy-Item -LiteralPath $PSScriptRoot -Destination $programFolder -Recurse
New-Item $stateFolder -ItemType Directory -Force | Out-Null
Invoke-Program icacls.exe @($stateFolder, '/setowner', '*S-1-5-32-544')
Invoke-Program icacls.exe (@($stateFolder, '/inheritance:r', '/grant:r') + @($trusted | ForEach-Object { "*${_}:(OI)(CI)F" }))

[string[]] $arguments = if ($isForwarder) { Get-ForwarderArguments } else { Get-MonitorArguments }
[hashtable] $settings = @{ PathName = ConvertTo-CommandLine (@($program) + $arguments) }
if (-not $service) {
    [string] $title = if ($isForwarder) { 'MsiMonitor forwarder' } else { 'MsiMonitor' }
    New-Service $name $settings.PathName -DisplayName $title -Description 'Watches MALDI imaging runs.' -StartupType Manual | Out-Null
    $service = Get-CimInstance Win32_Service -Filter "Name = '$name'"
}

# An upgrade keeps the account. A new service is LocalSystem's until here, and has not run.
[string] $account = $service.StartName
if ($Credential) {
    $account = $settings.StartName = $Credential.UserName
    $settings.StartPassword = $Credential.GetNetworkCredential().Password
}
elseif ($account -eq 'LocalSystem') {
    $account = $settings.StartName = "NT SERVICE\$name"
}

[int] $refusal = (Invoke-CimMethod -InputObject $service -MethodName Change -Arguments $settings).ReturnValue
if ($refusal -ne 0) {
    throw "Windows refused to set up $name for $account (Win32_Service.Change gave $refusal). Give an account as DOMAIN\user or .\user."
}

Invoke-Program icacls.exe @($stateFolder, '/grant', "$($account -replace '^\.\\'):(OI)(CI)M")
Invoke-Program sc.exe @('config', $name, 'start=', 'delayed-auto')
Invoke-Program sc.exe @('failure', $name, 'reset=', '86400', 'actions=', 'restart/10000/restart/10000/restart/60000')
Invoke-Program sc.exe @('failureflag', $name, '1')

# The service's own account may not register its source. This message file shows an event's text as it is.
[string] $source = "HKLM:\SYSTEM\CurrentControlSet\Services\EventLog\Application\$name"
[string] $messages = Join-Path $env:SystemRoot 'Microsoft.NET\Framework64\v4.0.30319\EventLogMessages.dll'
New-Item $source -Force | New-ItemProperty -Name EventMessageFile -PropertyType ExpandString -Value $messages | Out-Null

[string] $log = "Get-WinEvent -ProviderName $name -MaxEvents 20"
try {
    Start-Service $name
}
catch {
    throw "$name is installed, but did not start. $($_.Exception.Message) For the cause: $log"
}

"$name runs as $account. Its files are in $stateFolder. For its log: $log"
