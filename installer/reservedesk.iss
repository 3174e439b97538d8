; Inno Setup 6.3 or later. This script has not been run: the project is built and tested on Linux only.
; `py installer\bootstrap.py build` freezes the application and then compiles this, if iscc is on the path.

#ifndef Version
  #error Give the version, as in: iscc /DVersion=1.0.0 installer\reservedesk.iss
#endif

[Setup]
AppId=ReserveDesk
AppName=Reserve Desk
AppVersion={#Version}
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
DefaultDirName={autopf}\Reserve Desk
DisableProgramGroupPage=yes
LicenseFile=..\LICENSE
OutputBaseFilename=reservedesk-{#Version}-setup
OutputDir=..\dist
PrivilegesRequiredOverridesAllowed=dialog
SetupIconFile=..\build\reservedesk.ico
SolidCompression=yes
UninstallDisplayIcon={app}\reservedesk.exe
WizardStyle=modern

[Tasks]
Name: desktopicon; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with this one's.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\dist\reservedesk\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs createallsubdirs

[Icons]
Name: "{autoprograms}\Reserve Desk"; Filename: "{app}\reservedesk.exe"
Name: "{autodesktop}\Reserve Desk"; Filename: "{app}\reservedesk.exe"; Tasks: desktopicon

[Run]
Filename: "{app}\reservedesk.exe"; Description: "{cm:LaunchProgram,Reserve Desk}"; Flags: nowait postinstall skipifsilent
