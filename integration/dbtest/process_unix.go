//go:build unix

package dbtest

import (
	"os"
	"os/user"
	"strconv"
	"syscall"
)

// processAttributes puts a server in a process group of its own, so that an interrupt spares the
// supervisor that cleans up. Root hands dir to the account that is to run the server.
func processAttributes(account, dir string) (*syscall.SysProcAttr, error) {
	attributes := &syscall.SysProcAttr{Setpgid: true}
	if os.Geteuid() != 0 || account == "" {
		return attributes, nil
	}
	owner, err := user.Lookup(account)
	if err != nil {
		if owner, err = user.Lookup("nobody"); err != nil {
			return nil, err
		}
	}
	uid, err := strconv.Atoi(owner.Uid)
	if err != nil {
		return nil, err
	}
	gid, err := strconv.Atoi(owner.Gid)
	if err != nil {
		return nil, err
	}
	attributes.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	return attributes, os.Chown(dir, uid, gid)
}
