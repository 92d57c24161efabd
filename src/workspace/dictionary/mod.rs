//! Words, classes, elements, groups, waivers and messages.
