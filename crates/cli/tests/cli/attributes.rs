//! ACLs and extended attributes of a replaced file. The temporary folder must support both.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::files::{folder_with_old_file, write_to};

const ACL: &str = "system.posix_acl_access";

/// `user::rw-, user:ID:rw-, group::---, mask::rw-, other::---`, as Linux stores it.
fn acl_for(id: u32) -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] = [(1, 6, !0), (2, 6, id), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let encoded = entries
        .map(|(tag, rights, id)| [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    [2_u32.to_le_bytes().to_vec(), encoded.concat()].concat()
}

#[test]
fn a_replaced_file_keeps_its_acl_and_attributes() {
    let folder = folder_with_old_file();
    let path = folder.path().join("out");
    let kept = [("user.origin", b"run\0\xff".to_vec()), ("user.empty", Vec::new()), (ACL, acl_for(1234))];
    kept.iter().for_each(|(name, value)| xattr::set(&path, name, value).unwrap());
    xattr::set(&folder, "system.posix_acl_default", &acl_for(4321)).unwrap();
    write_to(&path);
    for (name, value) in kept {
        assert_eq!(xattr::get(&path, name).unwrap(), Some(value), "{name}");
    }
    assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o777, 0o660);
}

#[test]
fn only_a_new_file_takes_the_folders_default_acl() {
    let folder = folder_with_old_file();
    xattr::set(&folder, "system.posix_acl_default", &acl_for(4321)).unwrap();
    for (name, acl) in [("out", None), ("new", Some(acl_for(4321)))] {
        let path = folder.path().join(name);
        write_to(&path);
        assert_eq!(xattr::get(&path, ACL).unwrap(), acl, "{name}");
    }
}
