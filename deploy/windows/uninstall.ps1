#Requires -Version 5.1
#Requires -RunAsAdministrator
<#
.SYNOPSIS
Stops and removes the monitor's service, or with -Forwarder the forwarder's. The configuration and the results stay.
#>
[CmdletBinding()]
param([switch] $Forwarder)

Set-StrictMode -Version 3
$ErrorActionPreference = 'Stop'

[string] $name = if ($Forwarder) { 'msi-monitor-forward' } else { 'msi-monitor' }
$service = Get-CimInstance Win32_Service -Filter "Name = '$name'"
if ($service) {
    Stop-Service $name
    Wait-Process -Id $service.ProcessId -Timeout 60 -ErrorAction SilentlyContinue
    $said = sc.exe delete $name
    if ($LASTEXITCODE -ne 0) {
        throw "$name could not be removed. $said"
    }
}

# This script may lie in the folder that it removes.
Set-Location $env:ProgramFiles
(Join-Path $env:ProgramFiles $name), "HKLM:\SYSTEM\CurrentControlSet\Services\EventLog\Application\$name" |
    Where-Object { Test-Path -LiteralPath $_ } |
    ForEach-Object { Remove-Item -LiteralPath $_ -Recurse -Force }

"$name $(if ($service) { 'is removed' } else { 'was not installed' }). $(Join-Path $env:ProgramData $name) is left as it is."
