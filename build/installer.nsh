; Puts the dsmb command's folder on the system's path, and takes it off again.
!include LogicLib.nsh
!include WinMessages.nsh
!include WordFunc.nsh

!define DSMB_ENVIRONMENT "SYSTEM\CurrentControlSet\Control\Session Manager\Environment"
!define DSMB_FOLDER "$INSTDIR\resources\bin"

!macro dsmbPath ENTRY
  Push $0
  Push $1
  ReadRegStr $0 HKLM "${DSMB_ENVIRONMENT}" "Path"
  StrLen $1 "$0;;${DSMB_FOLDER};"
  IntOp $1 $1 + 2
  ; A path that is too long for NSIS reads as empty or cut short, and must not be written back.
  ${If} $0 != ""
  ${AndIf} $1 < ${NSIS_MAX_STRLEN}
    ${WordReplace} "$0;" ";${DSMB_FOLDER};" ";" "+" $0
    StrCpy $0 $0 -1
    WriteRegExpandStr HKLM "${DSMB_ENVIRONMENT}" "Path" "$0${ENTRY}"
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=3000
  ${EndIf}
  Pop $1
  Pop $0
!macroend

!macro customInstall
  !insertmacro dsmbPath ";${DSMB_FOLDER}"
!macroend

!macro customUnInstall
  !insertmacro dsmbPath ""
!macroend
